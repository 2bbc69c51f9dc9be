"""The dp-theilsen command: the jar's command line, on an embedded Spark bound to loopback."""

import os
import shlex
import shutil
import sys

from dp_theilsen._errors import SetupError
from dp_theilsen._jars import BUNDLED, jar_path, spark_jars


def main() -> None:
    try:
        command = [
            find_java(),
            f"@{BUNDLED / 'java.options'}",
            "-XX:MaxRAMPercentage=60",
            "-Dfile.encoding=UTF-8",
            f"-Dlog4j2.configurationFile={(BUNDLED / 'log4j2.properties').as_uri()}",
            *shlex.split(os.environ.get("DP_THEILSEN_JAVA_OPTS", "")),
            "-cp",
            os.pathsep.join([jar_path(), str(spark_jars() / "*")]),
            "io.dptheilsen.cli.Main",
            *sys.argv[1:],
        ]
    except SetupError as error:
        sys.exit(f"dp-theilsen: {error}")
    os.environ["SPARK_LOCAL_IP"] = "127.0.0.1"
    # Java decodes arguments and file names by the locale. Python mends an ASCII one, but for these.
    if os.environ.get("LC_ALL") in ("C", "POSIX"):
        os.environ["LC_ALL"] = "C.UTF-8"
    os.execv(command[0], command)


def find_java() -> str:
    home = os.environ.get("JAVA_HOME")
    name = os.path.join(home, "bin", "java") if home else "java"
    java = shutil.which(name)
    if java is None:
        raise SetupError(f"Cannot find {name}. Install Java, 17 or later, or set JAVA_HOME.")
    return java


if __name__ == "__main__":
    main()

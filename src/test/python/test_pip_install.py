"""pip, from the committed source."""

import shutil
import sys

import pytest

from support import ROOT, SPARK_HOME, assert_demo, run


@pytest.mark.from_git
def test_from_git_into_an_empty_environment(tmp_path):
    run(sys.executable, "-m", "venv", "venv")
    scripts = tmp_path / "venv/bin"
    install = [scripts / "pip", "install", "--no-cache-dir", f"git+{ROOT.as_uri()}"]

    (scripts / "git").symlink_to(shutil.which("git"))
    for tool in ("sh", "basename", "sed", "uname"):  # Git's own scripts call these.
        (scripts / tool).symlink_to(shutil.which(tool))
    assert "needs a JDK (17 or later) and Maven" in run(*install, status=1, PATH=scripts).stderr

    run(*install)
    assert "pyspark" not in run(scripts / "pip", "freeze").stdout
    command = [scripts / "dp-theilsen", "demo", "--output", "demo"]
    assert "Run `pip install pyspark`" in run(*command, status=1).stderr
    assert "Install Java" in run(*command, status=1, JAVA_HOME=tmp_path).stderr
    assert_demo(run(*command, SPARK_HOME=SPARK_HOME).stdout)

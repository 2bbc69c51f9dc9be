import os

import pytest
from pyspark.sql import SparkSession

import dp_theilsen
from support import ENVIRONMENT, LINES, SCALA, end

os.environ.pop("SPARK_HOME", None)
os.environ.update(ENVIRONMENT)


@pytest.fixture(autouse=True)
def _outside_the_checkout(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture(scope="session")
def spark(tmp_path_factory):
    """A Hive-enabled session on two executor processes, started without jar or extension."""
    with pytest.MonkeyPatch.context() as patch:
        patch.chdir(tmp_path_factory.mktemp("cluster"))
        patch.setenv("SPARK_SCALA_VERSION", SCALA)
        session = (
            SparkSession.builder.master("local-cluster[2,1,1024]")
            .config("spark.sql.adaptive.enabled", "false")
            # Give up on a lost executor's shuffle files at once.
            .config("spark.shuffle.io.maxRetries", "0")
            .enableHiveSupport()
            .getOrCreate()
        )
    try:
        dp_theilsen.register(session)
        yield session
        session.stop()
    finally:
        end(session.sparkContext._gateway.proc)


@pytest.fixture
def lines(spark):
    return spark.sql(LINES)

"""A Spark Connect server with the extension, on loopback, and a Python client."""

import os
import socket
import subprocess
import time
from contextlib import contextmanager
from unittest import mock

import pytest
from pyspark.sql import SparkSession, Window

import dp_theilsen as dp
from calls import assert_every_function_finds_the_line, by_group, groups_that_agree, noisy_slopes
from support import JAR, LINES, PATIENCE, ROOT, SCALA, WITH_EXTENSION, end

# PySpark 3.5 comes without the server, so .ci/run fetches it.
JARS = [JAR, ROOT / "target/connect/spark-connect_2.12.jar"] if SCALA == "2.12" else [JAR]
SLOPES = f"SELECT g, dp_theilsen(x, y, 0.01, 2, 1e-6) AS slope FROM ({LINES}) GROUP BY g"


@contextmanager
def server(folder, *options):
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    command = [
        *("spark-submit", "--class", "org.apache.spark.sql.connect.service.SparkConnectServer"),
        *("--jars", ",".join(map(str, JARS)), *options),
        *("--conf", "spark.connect.grpc.binding.address=127.0.0.1"),
        *("--conf", f"spark.connect.grpc.binding.port={port}", "spark-internal"),
    ]
    log = folder / "server.log"
    with log.open("w") as file:
        process = subprocess.Popen(command, cwd=folder, stdout=file, stderr=file)
    try:
        deadline = time.monotonic() + PATIENCE
        while "Spark Connect server started" not in log.read_text():
            assert process.poll() is None, log.read_text()
            assert time.monotonic() < deadline, log.read_text()
            time.sleep(0.2)
        yield f"sc://127.0.0.1:{port}"
    finally:
        if process.poll() is None:
            end(process)


@contextmanager
def client(url):
    # PySpark keeps its mode in the environment.
    with mock.patch.dict(os.environ):
        session = SparkSession.builder.remote(url).create()
        try:
            yield session
        finally:
            session.stop()


@pytest.fixture(scope="module")
def spark(tmp_path_factory):
    with server(tmp_path_factory.mktemp("connect"), *WITH_EXTENSION) as url, client(url) as session:
        with pytest.warns(dp.RedrawWarning, match="each action"):
            dp.register(session)
        yield session


def test_every_function(lines):
    assert_every_function_finds_the_line(lines)


def agreeing_in_a_self_join(slopes):
    rows = slopes.alias("a").join(slopes.alias("b"), "g").collect()
    assert len(rows) == 10
    return sum(left == right for _, left, right in rows)


def agreeing_in_two_actions(slopes):
    return groups_that_agree(by_group(slopes), by_group(slopes.orderBy("slope")))


def test_each_action_and_each_use_of_a_dataframe_is_a_new_release(spark, lines):
    assert agreeing_in_two_actions(noisy_slopes(lines)) == 0
    assert agreeing_in_two_actions(spark.sql(SLOPES)) == 0
    assert agreeing_in_two_actions(noisy_slopes(lines).cache()) == 0
    assert agreeing_in_a_self_join(noisy_slopes(lines)) == 0


def test_one_sql_text_is_one_draw(spark):
    twice = f"WITH s AS ({SLOPES}) SELECT * FROM s a JOIN s b USING (g, slope) ORDER BY slope"
    assert len(spark.sql(twice).collect()) == 10


def test_a_temporary_view_of_a_dataframe_is_one_draw(spark, lines):
    noisy_slopes(lines).createOrReplaceTempView("slopes")
    assert agreeing_in_two_actions(spark.table("slopes")) == 10
    assert agreeing_in_a_self_join(spark.table("slopes")) == 10


def test_a_window_and_a_bad_parameter_are_refused(lines):
    running = dp.dp_theilsen("x", "y", 1, 2, 0.01).over(Window.partitionBy("g").orderBy("x"))
    with pytest.raises(Exception, match=r"dp_theilsen: .*window"):
        lines.select(running).collect()
    with pytest.raises(Exception, match=r"eps must be .*-1"):
        lines.agg(dp.dp_theilsen("x", "y", -1, 2, 0.01)).collect()


def test_release_says_where_it_runs(lines):
    with pytest.raises(dp.SetupError, match="Use a classic session"):
        dp.release(lines, group="g", x="x", y="y", eps=1, half_range=2, widening=0.01)


@pytest.mark.once_per_line
def test_a_server_without_the_extension(tmp_path):
    refusal = pytest.raises(dp.SetupError, match=r"spark\.sql\.extensions=")
    with server(tmp_path) as url, client(url) as session, refusal:
        dp.register(session)

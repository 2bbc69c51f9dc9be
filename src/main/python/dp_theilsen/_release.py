"""A release on a DataFrame: keyword arguments for Java's Release."""

from __future__ import annotations

import json
import os
import warnings
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Literal

from dp_theilsen._errors import BadInputError, flag, number, plain_errors, text, whole
from dp_theilsen._functions import Method
from dp_theilsen._session import jvm_of

if TYPE_CHECKING:
    from pyspark.sql import DataFrame


@dataclass(frozen=True)
class Released:
    """The finished values of one release. Nothing done with them draws again."""

    estimates: DataFrame
    """The columns of estimates.csv, sorted by key. Keys are text."""
    guarantee: list[str]
    """The guarantee in plain sentences."""
    manifest: dict[str, Any] = field(repr=False)
    """The content of manifest.json."""
    curator_notes: list[str] = field(repr=False)
    """NOT PRIVATE: exact counts of the rows used and left out. Never publish them."""
    _java: Any = field(repr=False)

    def report(self) -> str:
        """The text of report.html."""
        return str(self._java.report())


def release(
    data: DataFrame,
    *,
    group: str | Sequence[str],
    x: str,
    y: str,
    eps: float,
    half_range: float,
    widening: float | Literal["auto"],
    n: int | None = None,
    sigma_e: float | None = None,
    delta_x: float | None = None,
    alpha: float | None = None,
    method: Method | None = None,
    pairs: int | None = None,
    public_x: bool = False,
    at: float | None = None,
    y_range: tuple[float, float] | None = None,
    keys: DataFrame | None = None,
    delta: float | None = None,
    id: str | None = None,
    max_rows: int = 1,
    max_groups: int = 1,
    counts: bool = False,
    min_count: int | None = None,
    count_share: float | None = None,
    ledger: str | os.PathLike[str] | None = None,
    budget: float | None = None,
    delta_budget: float | None = None,
    new_budget: bool = False,
    output: str | os.PathLike[str] | None = None,
    overwrite: bool = False,
) -> Released:
    """Draws one private slope for each group, once. Each call is a new release and costs eps.

    Each keyword is the flag of ``dp-theilsen release`` with that name; ``half_range`` is --range
    and ``widening`` is --theta. With ``output``, it also writes the folder, whole or not at all.
    Columns are plain names. A mistake raises BadInputError, and costs no budget.
    """
    from pyspark.sql import DataFrame

    auto = isinstance(widening, str) and widening == "auto"
    _together({"widening='auto'": auto or None, "n": n, "sigma_e": sigma_e, "delta_x": delta_x})
    _together({"at": at, "y_range": y_range})
    _together({"ledger": ledger, "budget": budget})
    if id is None and (max_rows, max_groups) != (1, 1):
        raise BadInputError("max_rows and max_groups limit a person. Name the column with id.")
    if y_range is not None and not (isinstance(y_range, Sequence) and len(y_range) == 2):
        raise BadInputError(f"y_range must be a pair (low, high), but is {y_range!r}.")
    java_data = _java_frame("data", data)
    groups = list(group) if isinstance(group, (list, tuple)) else [group]

    with plain_errors():
        job = jvm_of(data.sparkSession, "release").io.dptheilsen.release.Release.of(
            [text("group", name) for name in groups],
            text("x", x),
            text("y", y),
            number("eps", eps),
            number("half_range", half_range),
        )
        if auto:
            job = job.withAutoWidening(
                whole("n", n), number("sigma_e", sigma_e), number("delta_x", delta_x)
            )
        else:
            job = job.withWidening(number("widening", widening))
        if y_range is not None:
            job = job.withPrediction(number("at", at), *(number("y_range", e) for e in y_range))
        if id is not None:
            job = job.withId(
                text("id", id), whole("max_rows", max_rows), whole("max_groups", max_groups)
            )
        if ledger is not None:
            job = job.withLedger(os.fspath(ledger), number("budget", budget))
        for name, value, convert, setter in [
            ("alpha", alpha, number, "withInterval"),
            ("method", method, text, "withMethod"),
            ("pairs", pairs, whole, "withPairs"),
            ("keys", keys, _java_frame, "withKeys"),
            ("delta", delta, number, "withDelta"),
            ("min_count", min_count, whole, "withMinCount"),
            ("count_share", count_share, number, "withCountShare"),
            ("delta_budget", delta_budget, number, "withDeltaBudget"),
        ]:
            if value is not None:
                job = getattr(job, setter)(convert(name, value))
        for name, wanted, setter in [
            ("public_x", public_x, "withPublicX"),
            ("counts", counts, "withCounts"),
            ("new_budget", new_budget, "withNewBudget"),
            ("overwrite", overwrite, "withOverwrite"),
        ]:
            if flag(name, wanted):
                job = getattr(job, setter)()
        done = job.run(java_data) if output is None else job.publish(java_data, os.fspath(output))

    for warning in _strings(done.warnings()):
        warnings.warn(warning, stacklevel=2)
    return Released(
        estimates=DataFrame(done.estimates(), data.sparkSession),
        guarantee=_strings(done.guarantee()),
        manifest=json.loads(done.manifest()),
        curator_notes=_strings(done.curatorNotes()),
        _java=done,
    )


def _together(arguments: dict[str, object]) -> None:
    missing = [name for name, value in arguments.items() if value is None]
    if 0 < len(missing) < len(arguments):
        raise BadInputError(f"{', '.join(arguments)} go together. Add {', '.join(missing)}.")


def _java_frame(name: str, frame: Any) -> Any:
    if not hasattr(type(frame), "sparkSession"):
        raise BadInputError(
            f"{name} must be a Spark DataFrame, but is of type {type(frame).__module__}."
            f"{type(frame).__name__}. Convert it with spark.createDataFrame."
        )
    jvm_of(frame.sparkSession, "release")
    return frame._jdf


def _strings(java_list: Any) -> list[str]:
    # Py4J cannot reach the iterators of Java's immutable lists.
    return list(java_list.toArray())

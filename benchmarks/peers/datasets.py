"""The three public data sets, cut into groups, with x and y on a scale of about 0 to 1."""

import csv
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from scipy.stats import linregress, theilslopes  # type: ignore[import-untyped]

Group = tuple[list[float], list[float]]
Point = Callable[[dict[str, str]], tuple[float, float] | None]

SIZES = range(40, 401)


@dataclass(frozen=True)
class DataSet:
    name: str
    groups: list[Group]
    references: dict[str, list[float]]
    """Each group's non-private slope, by each of two estimators."""
    central_x: tuple[float, float]
    """The 10th and 90th percentiles of x, which a method may take as its bounds."""


def load(folder: Path, names: list[str]) -> list[DataSet]:
    """The data sets with these names, or all of them."""
    sources: dict[str, tuple[Path, list[str], Point]] = {
        "ACS": (folder / "acs-2019/national2019.csv", ["PUMA", "EDU"], _acs),
        "Bike": (folder / "bike-sharing/hour.csv", ["mnth", "hr"], _bike),
        "PUMS": (folder / "pums-california/PUMS5extract10000.csv", ["puma"], _pums),
    }
    if not set(names) <= set(sources):
        raise SystemExit(f"The data sets are: {', '.join(sources)}.")
    return [_load(name, *sources[name]) for name in names or sources]


def _acs(row: dict[str, str]) -> tuple[float, float] | None:
    if row["PINCP"] == "N":
        return None
    return (float(row["AGEP"]) - 15) / 80, float(row["PINCP"]) / 200_000


def _bike(row: dict[str, str]) -> tuple[float, float]:
    return float(row["temp"]), float(row["cnt"]) / 1000


def _pums(row: dict[str, str]) -> tuple[float, float]:
    return (float(row["educ"]) - 1) / 15, float(row["income"]) / 200_000


def _load(name: str, file: Path, keys: list[str], point: Point) -> DataSet:
    if not file.is_file():
        raise SystemExit(f"The comparison needs the public data set {file}.")
    by_key: dict[tuple[str, ...], Group] = defaultdict(lambda: ([], []))
    with file.open(newline="", encoding="utf-8") as lines:
        for row in csv.DictReader(lines):
            if (usable := point(row)) is not None:
                x, y = by_key[tuple(row[key] for key in keys)]
                x.append(usable[0])
                y.append(usable[1])
    groups = [(x, y) for x, y in by_key.values() if len(x) in SIZES and len(set(x)) > 1]
    references = {
        "Theil-Sen": [float(theilslopes(y, x).slope) for x, y in groups],
        "OLS": [float(linregress(x, y).slope) for x, y in groups],
    }
    low, high = np.quantile([value for x, _ in groups for value in x], [0.1, 0.9])
    return DataSet(name, groups, references, (round(float(low), 2), round(float(high), 2)))

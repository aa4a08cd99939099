"""The default's held-out error and coverage on real networks, each in the folds of its own table."""

from __future__ import annotations

import functools
from dataclasses import replace

import numpy as np
from scipy.cluster.vq import kmeans2

from measure import Bench, job, process, released
from networks import RealTable, real_table
from tables import read_rows

DAILY = ("southeast", "germany-pm10", "westus-pm25", "us-di-pm25", "california-smoke", "croatia-temp")
# The release refuses a table with these, which nearly repeat others.
COLLINEAR = {"elevation_max100", "elevation_mea100", "elevation_med100", "elevation_min100", "elevation_bln100",
             "elevation_mea10000", "elevation_med10000", "elevation_min10000", "elevation_bln10000",
             "lhtfl_dailymean"}


def regional_coverage(table: RealTable, held_out: list[dict[str, str]]) -> list[float]:
    """In each of eight k-means regions of the sites that has 20 sites and 1,000 rows."""
    places = {row["site"]: (float(row["lon"]), float(row["lat"])) for row in read_rows(table.path)}
    names = sorted({row["site"] for row in held_out})
    points = np.array([places[name] for name in names])
    points[:, 0] *= np.cos(np.radians(points[:, 1].mean()))
    labels = kmeans2(points, 8, minit="++", seed=1)[1]
    region = dict(zip(names, labels))
    hits: list[list[bool]] = [[] for _ in range(8)]
    for row in held_out:
        hits[region[row["site"]]].append(float(row["lower"]) <= float(row["value"]) <= float(row["upper"]))
    return [100 * float(np.mean(own)) for index, own in enumerate(hits)
            if len(own) >= 1000 and np.count_nonzero(labels == index) >= 20]


def accuracy(name: str, bench: Bench) -> None:
    table = real_table(name)
    model, held_out = bench.folder / "model.nc", bench.folder / "held_out.csv"
    quick = process("fitauto", **table.terms, FOLD_FIELD=table.fold, OUTPUT=model).results["RMSE"]
    refitted = process("crossvalidate", MODELS=model, FOLD_FIELD=table.fold, OUTPUT=held_out).results["RMSE"]
    bench.note("RMSE", refitted)
    bench.at_most("% between the quick RMSE and that", 100 * abs(quick / refitted - 1), 2)
    if coverage := regional_coverage(table, read_rows(held_out)):
        bench.at_least("lowest regional coverage, %", min(coverage), 90)
        bench.at_most("highest regional coverage, %", max(coverage), 98.5)


def against_release(name: str, bench: Bench) -> None:
    table = real_table(name)
    table = replace(table, covariates=";".join(each for each in table.covariates.split(";") if each not in COLLINEAR))
    model, errors = bench.folder / "model.nc", []
    for version in (process, released):
        version("fitauto", **table.terms, FOLDS=2, OUTPUT=model)
        errors.append(version("crossvalidate", MODELS=model, FOLD_FIELD=table.fold,
                              OUTPUT=bench.folder / "held_out.csv").results["RMSE"])
    bench.at_most("RMSE over the release's", errors[0] / errors[1], 1.005)


for daily in DAILY:
    job(f"accuracy-{daily}", long=True)(functools.partial(accuracy, daily))
    job(f"release-{daily}", long=True)(functools.partial(against_release, daily))


@job("screening-smoke", long=True)
def screening_smoke(bench: Bench) -> None:
    """Screening must not cost accuracy in real smoke."""
    model = bench.folder / "model.nc"
    for table in map(real_table, ("campfire", "california-smoke")):
        errors = []
        for screening in ("auto", "off"):
            process("fitspacetime", **table.terms, SCREENING=screening, OUTPUT=model)
            errors.append(process("crossvalidate", MODELS=model, FOLD_FIELD=table.fold,
                                  OUTPUT=bench.folder / "held_out.csv").results["RMSE"])
        bench.at_most(f"{table.name}: RMSE over that with SCREENING=off", errors[0] / errors[1], 1)

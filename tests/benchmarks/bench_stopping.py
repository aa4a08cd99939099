"""How long a cancel can wait: each algorithm's longest stretch of processor time without a check for one."""

from __future__ import annotations

import os
import re
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from measure import ROOT, Bench, as_pairs, job, process, run
from simulated import Network

BRIEF: dict[str, Any] = {"CHAINS": 1, "WARMUP": 10, "DRAWS": 10}


@contextmanager
def one_processor() -> Iterator[None]:
    """With more, the calling thread's checks would hide those that the workers leave out."""
    processors = os.sched_getaffinity(0)
    os.sched_setaffinity(0, {max(processors)})
    try:
        yield
    finally:
        os.sched_setaffinity(0, processors)


def measure(bench: Bench, label: str, **parameters: object) -> None:
    """The label's first word is the algorithm."""
    with one_processor():
        usage = run([ROOT / "build/tests/check_gaps", label.split()[0], *as_pairs(parameters)])
    found = re.search(r"Longest gap between checks: (\S+) s, (.*)", usage.output)
    if found is None:
        raise RuntimeError(f"{label} reported no gap")
    bench.at_most(f"{label}: seconds", float(found[1]), 2)
    print(f"{label}: {found[1]} s of {usage.cpu_seconds:.0f}, {found[2]}", file=sys.stderr, flush=True)


def simulate(bench: Bench, label: str, **size: int) -> Network:
    network = Network(bench.folder / label)
    measure(bench, f"simulate ({label})", OUTPUT=network.folder, **size)
    measure(bench, f"match ({label})", INPUT=network.folder / "monitors.gpkg", GRIDS=network.grids,
            OUTPUT=network.matchups, OUTPUT_REPORT=bench.folder / "match.html")
    return network


@job("stopping-rows", long=True)
def many_rows(bench: Bench) -> None:
    """A million site-days."""
    network = simulate(bench, "rows", SITES=1800, DAYS=730, COLUMNS=100, ROWS=80)
    table = {"INPUT": network.matchups}
    measure(bench, "importmonitors (into a GeoPackage with another layer)", **table,
            OUTPUT=f"{network.folder / 'monitors.gpkg'}|layername=imported")
    for name in ("vna", "downscaler"):
        settings = {} if name == "vna" else {"SOURCE_FIELDS": "cmaq", **BRIEF}
        measure(bench, f"fit{name} (rows)", **table, **settings, OUTPUT=network.model(name))
    measure(bench, "crossvalidate (rows)", MODELS=network.model("vna"), FOLDS=2, OUTPUT=bench.folder / "held_out.csv",
            OUTPUT_SCORES=bench.folder / "scores.csv", OUTPUT_REPORT=bench.folder / "validation.html")
    measure(bench, "predictpoints (rows)", **table, MODEL=network.model("downscaler"), OUTPUT=bench.folder / "p.csv")


@job("stopping-cells", long=True)
def many_cells(bench: Bench) -> None:
    """Two million cells."""
    network = simulate(bench, "cells", SITES=60, DAYS=3, COLUMNS=1600, ROWS=1250)
    folder, output = network.folder, {"OUTPUT": bench.folder / "map.tif"}
    measure(bench, "regrid", INPUT=network.truth, CRS="EPSG:4326", OUTPUT=bench.folder / "map.nc")
    measure(bench, "importgrid", INPUT=bench.folder / "map.nc", REFERENCE=network.truth, **output)
    measure(bench, "targetgrid", SOURCES=network.grids, **output)
    measure(bench, "loadstacks", INPUT=network.truth)
    measure(bench, "importgrid (one day)", INPUT=folder / "aod.tif", END="2020-06-01", OUTPUT=bench.folder / "day.tif")
    measure(bench, "fillgaps", INPUT=bench.folder / "day.tif", **output)
    network.fit("fitdownscaler", "downscaler", **BRIEF)
    maps = {"MODEL": network.model("downscaler"), "GRIDS": network.grids, "REFERENCE": network.truth,
            "END": "2020-06-01"}
    measure(bench, "predictgrid (cells)", **maps, **output)
    measure(bench, "mapeffects (cells)", **maps, OUTPUT=bench.folder / "effects")
    measure(bench, "buffercovariates", FEATURES=folder / "elevation.tif", STATISTIC="mean", RADII=5000,
            REFERENCE=folder / "cmaq.tif", OUTPUT_GRIDS=bench.folder / "covariates")
    measure(bench, "voronoi (cells)", INPUT=network.matchups, POPULATION=folder / "population.tif",
            OUTPUT=bench.folder / "cells.gpkg")


@job("stopping-sites", long=True)
def many_sites(bench: Bench) -> None:
    """Ten thousand sensors."""
    network = simulate(bench, "sites", SITES=10000, DAYS=5, COLUMNS=200, ROWS=150)
    table = {"INPUT": network.matchups}
    measure(bench, "buffers", **table, RADII="500,1000", OUTPUT=bench.folder / "buffers.gpkg")
    measure(bench, "voronoi (sites)", **table, OUTPUT=bench.folder / "cells.gpkg")
    for name in ("vna", "downscaler", "spacetime"):
        settings = {} if name == "vna" else {"SOURCE_FIELDS": "cmaq", **BRIEF}
        measure(bench, f"fit{name} (sites)", **table, **settings, OUTPUT=network.model(name))
    measure(bench, "fitensemble", MODELS=[network.model("vna"), network.model("downscaler")], FOLDS=2, **BRIEF,
            OUTPUT=network.model("ensemble"))
    measure(bench, "describe", MODEL=network.model("ensemble"), OUTPUT=bench.folder / "parameters.csv",
            OUTPUT_REPORT=bench.folder / "model.html")
    maps = {"MODEL": network.model("spacetime"), "GRIDS": network.grids}
    measure(bench, "predictgrid (sites)", **maps, OUTPUT=bench.folder / "map.tif")
    measure(bench, "predictperiod (sites)", **maps, DRAWS=40, OUTPUT=bench.folder / "map.tif")


@job("stopping-usual", long=True)
def usual(bench: Bench) -> None:
    """A regional year."""
    network = simulate(bench, "usual", SITES=100, DAYS=365, COLUMNS=60, ROWS=45)
    table = {"INPUT": network.matchups}
    measure(bench, "fitsvc", **table, SOURCE_FIELDS="aod", GRIDS=network.grids, **BRIEF, OUTPUT=network.model("svc"))
    measure(bench, "fitkriging", **table, SOURCE_FIELDS="cmaq", **BRIEF, OUTPUT=network.model("kriging"))
    measure(bench, "fitauto", **table, SOURCE_FIELDS="cmaq", FOLDS=2, **BRIEF, OUTPUT=network.model("auto"))
    measure(bench, "fuse", **table, SOURCES=network.grids[0], METHOD="spacetime", FOLDS=2, **BRIEF,
            OUTPUT=bench.folder / "map.tif", OUTPUT_REPORT=bench.folder / "fuse.html")
    measure(bench, "predictgrid (svc)", MODEL=network.model("svc"), GRIDS=network.grids, END="2020-06-30",
            OUTPUT=bench.folder / "map.tif")
    measure(bench, "exposure", MODEL=network.model("auto"), GRIDS=network.grids, ZONES=network.folder / "zones.gpkg",
            POPULATION=network.folder / "population.tif", OUTPUT=bench.folder / "zones.csv")
    process("match", **table, GRIDS=network.grids, OUTPUT=bench.folder / "rows.xlsx")
    measure(bench, "fitvna (workbook)", INPUT=bench.folder / "rows.xlsx", OUTPUT=network.model("vna"))

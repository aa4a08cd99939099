"""Writes a small model of each kind, with its predictions, into the folder given. Later versions must still read them.

A file that exists is never replaced: delete it only if it has never been released.
"""

from __future__ import annotations

import csv
import shutil
import sys
import tempfile
from pathlib import Path
from typing import Any

from provider import loaded_provider, run_algorithm

Rows = list[dict[str, str]]
BRIEF = {"CHAINS": 2, "WARMUP": 100, "DRAWS": 20}


def read_rows(path: Path) -> Rows:
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def write_rows(path: Path, rows: Rows, columns: list[str]) -> None:
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(file, columns, extrasaction="ignore", lineterminator="\n")
        writer.writeheader()
        writer.writerows(rows)


def make_tables(provider: Any, work: Path) -> None:
    """A network of 90 sites, 12 of them, and points beside five others."""
    run_algorithm(provider, "simulate", SITES=90, DAYS=6, COLUMNS=15, ROWS=12, OUTPUT=work)
    run_algorithm(provider, "match", INPUT=work / "monitors.gpkg", OUTPUT=work / "matched.csv",
                  GRIDS=[work / f"{name}.tif" for name in ("cmaq", "aod", "elevation")])
    rows = read_rows(work / "matched.csv")
    sites = sorted({row["site"] for row in rows})
    for row in rows:
        row["network"] = "sensor" if sites.index(row["site"]) % 4 == 3 else "reference"
    columns = ["site", "date", "lon", "lat", "cmaq", "aod", "elevation"]
    write_rows(work / "large.csv", rows, [*columns, "value", "unit"])
    write_rows(work / "small.csv", [row for row in rows if row["site"] in sites[:12]],
               [*columns, "value", "unit", "network"])
    points = [{**row, "lon": f"{float(row['lon']) + 0.01:.5f}"} for row in rows if row["site"] in sites[12:17]]
    write_rows(work / "points.csv", points, columns)


def recipes(work: Path) -> dict[str, tuple[str, dict[str, object]]]:
    """By the name of its file, each model's algorithm and parameters. Together they use every entry of the format."""
    small = {"INPUT": work / "small.csv", "SOURCE_FIELDS": "cmaq", "COVARIATE_FIELDS": "elevation", **BRIEF}
    large = {**small, "INPUT": work / "large.csv", "APPROXIMATION": "vecchia"}
    return {
        "downscaler": ("fitdownscaler", {**small, "TRANSFORM": "log"}),
        "downscaler_large": ("fitdownscaler", {**large, "CHAINS": 1, "DRAWS": 10}),
        "svc": ("fitsvc", {**small, "SOURCE_FIELDS": "aod", "GRIDS": [work / "aod.tif", work / "elevation.tif"]}),
        "spacetime": ("fitspacetime", {**small, "SOURCE_FIELDS": "cmaq;aod", "NETWORK_FIELD": "network",
                                       "REFERENCE_NETWORK": "reference"}),
        "spacetime_large": ("fitspacetime", large),
        "kriging": ("fitkriging", small),
        "vna": ("fitvna", {"INPUT": work / "small.csv", "SOURCE_FIELDS": "cmaq", "METHOD": "evna"}),
        "ensemble": ("fitensemble", {"MODELS": [work / "downscaler.nc", work / "vna.nc"], "FOLDS": 3,
                                     "WEIGHT_FIELDS": "elevation", **BRIEF}),
        "auto": ("fitauto", {**small, "FOLDS": 2}),
    }


def main(folder: Path) -> int:
    folder.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory() as scratch, loaded_provider() as provider:
        work = Path(scratch)
        lacking = [name for name in recipes(work) if not any(folder.glob(f"{name}.*"))]
        if not lacking:
            print(f"Every model is in {folder} already, and none is replaced.", file=sys.stderr)
            return 1
        make_tables(provider, work)
        if not (folder / "points.csv").exists():
            shutil.copy(work / "points.csv", folder)
        for name, (algorithm, parameters) in recipes(work).items():
            model = work / f"{name}.nc"
            run_algorithm(provider, algorithm, OUTPUT=model, **parameters)
            if name in lacking:
                predicted = work / "predicted.csv"
                run_algorithm(provider, "predictpoints", MODEL=model, INPUT=folder / "points.csv", OUTPUT=predicted)
                write_rows(folder / f"{name}.csv", read_rows(predicted),
                           ["site", "date", "mean", "sd", "lower", "upper"])
                print(shutil.copy(model, folder))
    return 0


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1])))

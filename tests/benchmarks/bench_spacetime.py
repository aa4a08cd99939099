"""The space-time model, kriging against gstat, and the default fusion, on real data."""

import shutil
from pathlib import Path

import southeast
from measure import Bench, Skipped, job, process, real_data, run
from tables import read_rows, write_rows


def national_day(folder: Path) -> tuple[Path, Path]:
    """The matchups and the chemical model's stack."""
    monitors, cmaq, matchups = folder / "monitors.gpkg", folder / "cmaq.tif", folder / "national.csv"
    process("importmonitors", INPUT=real_data("us-2016-01-15/daily_88101_20160115.zip"), OUTPUT=monitors)
    process("importgrid", INPUT=real_data("us-2016-01-15/dailyavg.LST.Y_24.2016fh.v531.108US2.01.nc"), NAME="cmaq",
            START="2016-01-15", END="2016-01-15", OUTPUT=cmaq)
    process("match", INPUT=monitors, GRIDS=cmaq, OUTPUT=matchups)
    write_rows(matchups, [row for row in read_rows(matchups) if row["cmaq"]])
    return matchups, cmaq


@job("spacetime")
def spacetime(bench: Bench) -> None:
    model = bench.folder / "spacetime.nc"
    bench.at_most("fit: seconds", southeast.fit_spacetime(model).seconds, 60)
    bench.at_most("10 folds: seconds", process("crossvalidate", MODELS=model, FOLD_FIELD="fold",
                                               OUTPUT=bench.folder / "held_out.csv").seconds, 300)


@job("fuse")
def fuse(bench: Bench) -> None:
    bench.cost(process("fuse", INPUT=real_data("southeast/monitors_2004-06.csv"),
                       SOURCES=southeast.grids(["cmaq", "aod"]), COVARIATES=southeast.grids(southeast.COVARIATES),
                       OUTPUT=bench.folder / "mean.tif", OUTPUT_SD=bench.folder / "sd.tif"), seconds=30)


@job("kriging-gstat", long=True)
def kriging_against_gstat(bench: Bench) -> None:
    """Each side fits and maps, without its start-up. Only our leave-one-out error refits in every fold."""
    if shutil.which("Rscript") is None:
        raise Skipped("R is not installed")
    matchups, coarse = national_day(bench.folder)
    cmaq, model = bench.folder / "fine.tif", bench.folder / "kriging.nc"
    run(["gdal_translate", "-q", "-outsize", 400, 250, coarse, cmaq])
    start_up = bench.start_up().seconds
    usage = process("fitkriging", INPUT=matchups, SOURCE_FIELDS="cmaq", OUTPUT=model)
    usage += process("predictgrid", MODEL=model, GRIDS=cmaq, OUTPUT=bench.folder / "mean.tif",
                     OUTPUT_SD=bench.folder / "sd.tif")
    run(["gdal_translate", "-q", "-of", "XYZ", cmaq, bench.folder / "cells.xyz"])
    peer = run(["Rscript", Path(__file__).with_name("gstat_peer.R"), matchups, bench.folder / "cells.xyz",
                run(["gdalsrsinfo", "-o", "proj4", cmaq]).output.strip()])
    peer_seconds, peer_rmse = map(float, peer.output.split()[-2:])
    bench.note("seconds without start-up", usage.seconds - 2 * start_up)
    bench.note("gstat's seconds", peer_seconds)
    bench.at_least("speed over gstat's", peer_seconds / (usage.seconds - 2 * start_up), 10)
    bench.at_most("leave-one-out RMSE, against gstat's", process(
        "crossvalidate", MODELS=model, FOLDS=0, IN_SAMPLE=False,
        OUTPUT=bench.folder / "held_out.csv").results["RMSE"], peer_rmse)

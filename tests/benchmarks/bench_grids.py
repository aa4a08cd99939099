"""Regridding against gdalwarp, and how regridding and importing grow with the bands and the files."""

from __future__ import annotations

from datetime import date, timedelta
from pathlib import Path

import netCDF4
import numpy as np
from osgeo import gdal

from measure import Bench, Usage, job, process, run

# CMAQ's 12 km grid of the contiguous United States, and the longitudes and latitudes around it.
LAMBERT = "+proj=lcc +lat_1=33 +lat_2=45 +lat_0=40 +lon_0=-97 +R=6370000"
COLUMNS, ROWS, WEST, SOUTH, CELL = 459, 299, -2556000.0, -1728000.0, 12000.0
AREA = (-125, 24, -66, 50)
FORMAT = ["TILED=YES", "BLOCKXSIZE=128", "BLOCKYSIZE=128", "COMPRESS=DEFLATE", "PREDICTOR=3", "INTERLEAVE=BAND"]
FIRST_DAY = date(2016, 1, 1)


def pollution(step: int) -> np.typing.NDArray[np.float32]:
    y, x = np.ogrid[:ROWS, :COLUMNS]
    noise = np.random.default_rng(step).random((ROWS, COLUMNS))
    return np.asarray(10 + 5 * np.sin(x / 30 + step) * np.cos(y / 20) + noise, np.float32)


def write_stack(path: Path, days: int) -> Path:
    stack = gdal.GetDriverByName("GTiff").Create(str(path), COLUMNS, ROWS, days, gdal.GDT_Float32, FORMAT)
    stack.SetGeoTransform((WEST, CELL, 0, SOUTH + ROWS * CELL, 0, -CELL))
    stack.SetProjection(LAMBERT)
    for day in range(days):
        band = stack.GetRasterBand(day + 1)
        band.SetDescription(str(FIRST_DAY + timedelta(day)))
        band.SetNoDataValue(-9999)
        band.WriteArray(pollution(day))
        band.FlushCache()
    stack.FlushCache()
    return path


def write_hours(folder: Path, days: int) -> Path:
    folder.mkdir()
    for day in range(days):
        with netCDF4.Dataset(folder / f"{day}.ncf", "w", format="NETCDF3_64BIT_OFFSET") as file:
            file.setncatts({"GDTYP": 2, "P_ALP": 33.0, "P_BET": 45.0, "P_GAM": -97.0, "XCENT": -97.0, "YCENT": 40.0,
                            "XORIG": WEST, "YORIG": SOUTH, "XCELL": CELL, "YCELL": CELL, "NCOLS": COLUMNS,
                            "NROWS": ROWS, "SDATE": 2016001 + day, "STIME": 0, "TSTEP": 10000})
            axes = {"TSTEP": 24, "LAY": 1, "ROW": ROWS, "COL": COLUMNS}
            for name, size in axes.items():
                file.createDimension(name, size)
            file.createVariable("PM25", "f4", tuple(axes))[:] = np.broadcast_to(pollution(day), tuple(axes.values()))
    return folder


def regrid(stack: Path, step: float = 0.25) -> Usage:
    west, south, east, north = AREA
    return process("regrid", INPUT=stack, CRS="EPSG:4326", EXTENT=f"{west},{east},{south},{north}", CELL_SIZE=step,
                   OUTPUT=stack.with_name("regridded.tif"))


def check_growth(bench: Bench, once: Usage, tenfold: Usage) -> None:
    bench.at_most("CPU time, times the smaller job's", tenfold.cpu_seconds / once.cpu_seconds, 10)
    bench.at_most("peak memory, times the smaller job's", tenfold.megabytes / once.megabytes, 1.25)
    bench.cost(tenfold)


def against_gdalwarp(bench: Bench, step: float) -> None:
    stack = write_stack(bench.folder / "year.tif", 365)
    ours = regrid(stack, step)
    warp = ["gdalwarp", "-q", "-r", "average", "-t_srs", "EPSG:4326", "-te", *AREA, "-tr", step, step,
            *(word for option in FORMAT for word in ("-co", option)), stack]
    peer = run([*warp, bench.folder / "warped.tif"])
    tuned = run([*warp, "-co", "ZLEVEL=1", "-co", "NUM_THREADS=ALL_CPUS", bench.folder / "tuned.tif"])
    bench.cost(ours)
    bench.note("gdalwarp: seconds", peer.seconds)
    bench.note("gdalwarp: CPU time, times ours", peer.cpu_seconds / ours.cpu_seconds)
    bench.at_least("times as fast as gdalwarp", peer.seconds / ours.seconds, 2)
    bench.note("times as fast as gdalwarp with our compression level and threads", tuned.seconds / ours.seconds)
    bench.note("file size, times gdalwarp's", (bench.folder / "regridded.tif").stat().st_size
               / (bench.folder / "warped.tif").stat().st_size)
    bench.note("times as fast as gdalwarp without QGIS's start-up",
               peer.seconds / (ours.seconds - bench.start_up().seconds))


@job("regrid")
def to_similar_cells(bench: Bench) -> None:
    against_gdalwarp(bench, 0.1)


@job("regrid-coarse")
def to_coarser_cells(bench: Bench) -> None:
    against_gdalwarp(bench, 0.25)


@job("regrid-tenfold")
def more_bands(bench: Bench) -> None:
    check_growth(bench, *(regrid(write_stack(bench.folder / f"{days}.tif", days)) for days in (73, 730)))


@job("importgrid-tenfold")
def more_files(bench: Bench) -> None:
    check_growth(bench, *(process("importgrid", INPUT=write_hours(bench.folder / str(days), days),
                                  OUTPUT=bench.folder / "imported.tif") for days in (10, 100)))

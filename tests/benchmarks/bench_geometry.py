"""Road covariates, Voronoi areas and VNA on an invented region of 100 × 100 km."""

import json
import math
import random
import sys
from pathlib import Path
from typing import Iterable

from osgeo import ogr, osr

from measure import ROOT, Bench, job, process, run

EPSG = 32616
WEST, SOUTH, SIDE = 450_000, 3_700_000, 100_000
RADII = "25,50,100,300,500,1000"
MILLION_CELLS = {"CRS": f"EPSG:{EPSG}", "CELL_SIZE": 100, "EXTENT": f"{WEST},{WEST + SIDE},{SOUTH},{SOUTH + SIDE}"}


def anywhere(source: random.Random) -> tuple[float, float]:
    """Half of all roads and sites are in one city."""
    if source.random() < 0.5:
        return source.gauss(WEST + SIDE / 2, SIDE / 10), source.gauss(SOUTH + SIDE / 2, SIDE / 10)
    return source.uniform(WEST, WEST + SIDE), source.uniform(SOUTH, SOUTH + SIDE)


def write_layer(path: Path, kind: int, wkts: Iterable[str]) -> Path:
    system = osr.SpatialReference()
    system.ImportFromEPSG(EPSG)
    dataset = ogr.GetDriverByName("GPKG").CreateDataSource(str(path))
    layer = dataset.CreateLayer(path.stem, system, kind)
    dataset.StartTransaction()
    for wkt in wkts:
        feature = ogr.Feature(layer.GetLayerDefn())
        feature.SetGeometry(ogr.CreateGeometryFromWkt(wkt))
        layer.CreateFeature(feature)
    dataset.CommitTransaction()
    return path


def roads(bench: Bench) -> Path:
    source = random.Random(1)

    def segment() -> str:
        x, y = anywhere(source)
        length, heading = source.uniform(50, 400), source.uniform(0, 2 * math.pi)
        return f"LINESTRING({x} {y},{x + length * math.cos(heading)} {y + length * math.sin(heading)})"

    return write_layer(bench.folder / "roads.gpkg", ogr.wkbLineString, (segment() for _ in range(200_000)))


def sites() -> list[tuple[float, float]]:
    source = random.Random(2)
    return [anywhere(source) for _ in range(1000)]


def monitors(bench: Bench, days: int) -> dict[str, object]:
    """Each of 1,000 sites misses a tenth of the days."""
    source = random.Random(3)
    rows = [f"s{site},2020-01-{day + 1:02},{x},{y},{source.uniform(5, 15)}\n"
            for site, (x, y) in enumerate(sites()) for day in range(days) if source.random() < 0.9]
    path = bench.folder / "monitors.csv"
    path.write_text("site,date,x,y,value\n" + "".join(rows))
    return {"INPUT": path, "INPUT_CRS": f"EPSG:{EPSG}"}


@job("roads-at-sites")
def against_qgis(bench: Bench) -> None:
    points = write_layer(bench.folder / "sites.gpkg", ogr.wkbPoint, (f"POINT({x} {y})" for x, y in sites()))
    session = run(["env", "QT_QPA_PLATFORM=offscreen", f"PYTHONPATH={ROOT / 'build/plugins'}",
                   f"QGIS_CUSTOM_CONFIG_PATH={bench.folder / 'profile'}", sys.executable,
                   Path(__file__).with_name("time_road_lengths.py"), points, roads(bench), RADII, bench.folder])
    times = json.loads(session.output)
    bench.note("QGIS's buffer and Sum line lengths: seconds", times["peer_seconds"])
    bench.note("buffercovariates: seconds", times["own_seconds"])
    bench.at_least("times as fast", times["peer_seconds"] / times["own_seconds"], 10)
    # QGIS's default buffer has 20 sides, and so lacks 1.6% of the disc.
    bench.at_most("% between the two totals", 100 * abs(times["peer_metres"] / times["own_metres"] - 1), 2.5)


@job("roads-on-grid")
def million_cells(bench: Bench) -> None:
    bench.cost(process("buffercovariates", FEATURES=roads(bench), STATISTIC="length", RADII=RADII, **MILLION_CELLS,
                       OUTPUT_GRIDS=bench.folder / "grids"), seconds=60, megabytes=1024)


@job("vna")
def vna_map(bench: Bench) -> None:
    days = 5
    process("fitvna", **monitors(bench, days), OUTPUT=bench.folder / "vna.nc")
    usage = process("predictgrid", MODEL=bench.folder / "vna.nc", **MILLION_CELLS, OUTPUT=bench.folder / "vna.tif")
    bench.at_most(f"a million cells: seconds a day over {days} days, start-up included", usage.seconds / days, 2)
    bench.note("CPU seconds a day", usage.cpu_seconds / days)


@job("voronoi")
def daily_areas(bench: Bench) -> None:
    bench.cost(process("voronoi", **monitors(bench, 30), PER_DAY="true", OUTPUT=bench.folder / "areas.gpkg"))

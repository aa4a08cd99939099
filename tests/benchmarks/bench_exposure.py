"""Joint draws over many cells and many addresses, from the space-time model of the southeast matchups."""

import json
import random

import southeast
from measure import Bench, job, process

WEST, SOUTH, EAST, NORTH = -88.0, 30.5, -80.4, 37.3


@job("exposure-zones")
def zones(bench: Bench) -> None:
    """The zones cover all 345,600 cells of 1 km."""
    def zone(column: int, row: int) -> object:
        ring = [[WEST + (EAST - WEST) * (column + x) / 10, SOUTH + (NORTH - SOUTH) * (row + y) / 10]
                for x, y in ((0, 0), (1, 0), (1, 1), (0, 1), (0, 0))]
        return {"type": "Feature", "properties": {}, "geometry": {"type": "Polygon", "coordinates": [ring]}}

    model, path = bench.folder / "model.nc", bench.folder / "zones.geojson"
    southeast.fit_spacetime(model)
    path.write_text(json.dumps({"type": "FeatureCollection",
                                "features": [zone(column, row) for column in range(10) for row in range(10)]}))
    bench.cost(process("exposure", MODEL=model, GRIDS=southeast.grids(southeast.PREDICTORS), CELL_SIZE=1000, ZONES=path,
                       PERIOD="day", OUTPUT=bench.folder / "exposure.csv"), seconds=60, megabytes=1024)


@job("exposure-addresses")
def addresses(bench: Bench) -> None:
    model, path = bench.folder / "model.nc", bench.folder / "addresses.csv"
    southeast.fit_spacetime(model)
    source = random.Random(1)
    path.write_text("lon,lat,first,last\n" + "".join(
        f"{source.uniform(-86.5, -82):.5f},{source.uniform(32, 35.8):.5f},2004-06-01,2004-06-30\n"
        for _ in range(100_000)))
    bench.cost(process("predictpoints", MODEL=model, GRIDS=southeast.grids(southeast.PREDICTORS), INPUT=path,
                       START_FIELD="first", END_FIELD="last", OUTPUT=bench.folder / "exposure.csv"), seconds=60)

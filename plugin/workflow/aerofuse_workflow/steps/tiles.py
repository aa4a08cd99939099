"""Predicts one tile on a run of days: a piece for each region that has cells in it."""

import json
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np
from osgeo import gdal

from ..qgis import Qgis
from .rasters import strips


def windows_by_region(owners: Any, tile: list[int], tiles: list[int]) -> dict[int, list[int]]:
    """The column, row, columns and rows of the least block that holds each region's cells in the tile."""
    left, right = (owners.RasterXSize * (tile[0] + step) // tiles[0] for step in (0, 1))
    top, bottom = (owners.RasterYSize * (tile[1] + step) // tiles[1] for step in (0, 1))
    corners: dict[int, list[list[int]]] = {}
    for row, rows in strips(top, bottom) if right > left else []:
        strip = owners.ReadAsArray(left, row, right - left, rows)
        for region in np.unique(strip[strip > 0]).tolist():
            cells = np.argwhere(strip == region)[:, ::-1] + [left, row]
            corners.setdefault(region, []).extend([cells.min(axis=0), cells.max(axis=0)])
    return {region: [*np.min(points, axis=0).tolist(), *(np.ptp(points, axis=0) + 1).tolist()]
            for region, points in corners.items()}


def predict(qgis: Qgis, cells: str, tile: list[int], tiles: list[int], models: list[str],
            parameters: Mapping[str, object], outputs: Mapping[str, str]) -> None:
    pieces = []
    for region, window in windows_by_region(gdal.Open(cells), tile, tiles).items():
        files = {figure: f"{figure}_{region}.tif" for figure in outputs}
        # EXTENT keeps a MASK from cropping the reference, from whose corner TILE is counted.
        qgis.run("predictgrid", {**parameters, "MODEL": models[region - 1], "REFERENCE": cells, "EXTENT": cells,
                                 "TILE": ",".join(map(str, window)), "THREADS": qgis.threads,
                                 **{outputs[figure]: file for figure, file in files.items()}})
        pieces.append({"region": region, "window": window, "files": files})
    Path("pieces.json").write_text(json.dumps(pieces), encoding="utf-8")

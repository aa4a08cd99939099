"""The whole map's cells, each with the number of the one region whose model predicts it, or 0."""

import shutil
from collections.abc import Mapping
from typing import Any

import numpy as np
from osgeo import gdal, ogr

from ..errors import Problem
from ..qgis import Qgis
from .rasters import checked_writing, create_like, strips
from .regions import read_regions, system, transformed


def region_layer(regions: Mapping[str, list[Any]], crs: Any) -> Any:
    """A dataset whose first region comes last, and so is drawn over the others."""
    dataset = ogr.GetDriverByName("Memory").CreateDataSource("")
    layer = dataset.CreateLayer("regions", crs)
    layer.CreateField(ogr.FieldDefn("number", ogr.OFTInteger))
    for number, shapes in reversed(list(enumerate(regions.values(), 1))):
        for shape in shapes:
            feature = ogr.Feature(layer.GetLayerDefn())
            feature.SetField("number", number)
            feature.SetGeometry(transformed(shape, crs))
            layer.CreateFeature(feature)
    return dataset


def owners_of_strip(target: Any, polygons: Any, row: int, rows: int) -> Any:
    strip = gdal.GetDriverByName("MEM").Create("", target.RasterXSize, rows, 1, gdal.GDT_UInt16)
    strip.SetProjection(target.GetProjection())
    affine = list(target.GetGeoTransform())
    west, affine[3] = gdal.ApplyGeoTransform(affine, 0, row)
    # Touching first, so that a sliver between neighbours leaves no hole; a cell's centre then overrules it.
    for touching in ("TRUE", "FALSE"):
        for turn in (-360, 360, 0) if target.GetSpatialRef().IsGeographic() else (0,):
            strip.SetGeoTransform([west + turn, *affine[1:]])
            gdal.RasterizeLayer(strip, [1], polygons.GetLayer(),
                                options=["ATTRIBUTE=number", f"ALL_TOUCHED={touching}"])
    return strip.ReadAsArray()


def make(qgis: Qgis, target: Mapping[str, object], regions: Mapping[str, str] | None) -> None:
    qgis.run("targetgrid", {**target, "OUTPUT": "target.tif"})
    wanted = gdal.Open("target.tif")
    shapes = read_regions(**regions) if regions else {}
    polygons = region_layer(shapes, system(wanted.GetProjection())) if shapes else None
    owned = unowned = 0
    with checked_writing("cells.tif"):
        cells = create_like(wanted, "cells.tif", 1, gdal.GDT_UInt16)
        cells.GetRasterBand(1).SetNoDataValue(0)
        cells.SetMetadata({f"REGION_{number}": name for number, name in enumerate(shapes, 1)})
        for row, rows in strips(0, wanted.RasterYSize):
            inside = wanted.ReadAsArray(0, row, wanted.RasterXSize, rows) == 1
            owners = inside * (owners_of_strip(wanted, polygons, row, rows) if shapes else np.uint16(1))
            cells.GetRasterBand(1).WriteArray(owners, 0, row)
            owned += np.count_nonzero(owners)
            unowned += np.count_nonzero(inside & (owners == 0))
        del cells
    if not owned:
        raise Problem("No cell of the map lies in any of 'fit.regions'. Check their CRS, and the map's EXTENT or MASK.")
    if unowned:
        print(f"WARNING:\t{unowned} of the map's {owned + unowned} cells lie in no region, and get no value.")


def require_room(qgis: Qgis, cells: str, bands: int) -> None:
    owners = gdal.Open(cells)
    count = sum(np.count_nonzero(owners.ReadAsArray(0, row, owners.RasterXSize, rows))
                for row, rows in strips(0, owners.RasterYSize))
    # Tiles and mosaics both stay. Compression saves about a third, or more where there are gaps.
    size, free = 2 * 4 * count * bands, shutil.disk_usage(".").free
    message = (f"The maps ({count} cells, {bands} bands in all) and their tiles take about {size / 1e9:.1f} GB before "
               f"compression, and the disk has {free / 1e9:.1f} GB free. Check CELL_SIZE, ask for fewer "
               "'predict.maps', or split the job with 'start' and 'end' or with EXTENT.")
    if size > 2 * free:
        raise Problem(message)
    print(f"WARNING:\t{message}" if size > free else f"The maps and tiles take up to {size / 1e9:.1f} GB.")

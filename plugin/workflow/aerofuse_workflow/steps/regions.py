"""The regions' polygons, and how far sites are from them."""

from typing import Any

import numpy as np
from numpy.typing import NDArray
from osgeo import gdal, ogr, osr

from ..errors import Problem, choose_from

EARTH_RADIUS_KM = 6371.0


def system(definition: str) -> Any:
    crs = osr.SpatialReference()
    crs.SetFromUserInput(definition)
    crs.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
    return crs


def open_layer(file: str) -> tuple[Any, Any]:
    """Also returns the dataset, without which the layer dies."""
    path, _, name = file.partition("|layername=")
    try:
        dataset = gdal.OpenEx(path, gdal.OF_VECTOR)
    except RuntimeError as error:
        raise Problem(f"'fit.regions' must be a file of polygons: {error}") from None
    names = [dataset.GetLayer(index).GetName() for index in range(dataset.GetLayerCount())]
    if name not in names and (name or len(names) != 1):
        raise Problem(f"Name the layer of 'fit.regions' as {path}|layername=NAME. {choose_from(name, names)}")
    return dataset, dataset.GetLayerByName(name or names[0])


def read_regions(file: str, field: str) -> dict[str, list[Any]]:
    """Polygons by name, in the file's order, with enough vertices to follow their edges into another system."""
    dataset, layer = open_layer(file)
    fields = [each.GetName() for each in layer.schema]
    if field not in fields:
        raise Problem(f"'fit.region_field' is '{field}', which {file} lacks. {choose_from(field, fields)}")
    if layer.GetSpatialRef() is None or layer.GetFeatureCount() == 0:
        raise Problem(f"{file} has no CRS, or no polygon. Give 'fit.regions' a layer that has both.")
    crs = system(layer.GetSpatialRef().ExportToWkt())
    regions: dict[str, list[Any]] = {}
    for feature in layer:
        shape, name = feature.GetGeometryRef(), feature.GetFieldAsString(field).strip()
        if shape is None or shape.IsEmpty() or shape.GetDimension() != 2 or not name:
            raise Problem(f"Feature {feature.GetFID()} of {file} lacks a polygon or a '{field}'. Mend or delete it.")
        shape = ogr.ForceToMultiPolygon(shape.GetLinearGeometry())
        west, east, south, north = shape.GetEnvelope()
        shape.Segmentize(max(east - west, north - south) / 2000)
        shape.AssignSpatialReference(crs)
        regions.setdefault(name, []).append(shape)
    return regions


def transformed(shape: Any, crs: Any) -> Any:
    moved = shape.Clone()
    try:
        moved.TransformTo(crs)
    except RuntimeError as error:
        raise Problem(f"A region cannot be shown in {crs.GetName()}: {error}. Check the regions' CRS.") from None
    return moved


def on_unit_sphere(degrees: NDArray[np.float64]) -> NDArray[np.float64]:
    lon, lat = np.radians(degrees[:, 0]), np.radians(degrees[:, 1])
    return np.column_stack([np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)])


class Region:
    def __init__(self, shapes: list[Any]) -> None:
        self.shapes = shapes
        crs, lon_lat = shapes[0].GetSpatialReference(), system("EPSG:4326")
        self.from_lon_lat = osr.CoordinateTransformation(lon_lat, crs)
        self.turns = (0, 360, -360) if crs.IsGeographic() else (0,)
        vertices = [point[:2] for shape in shapes for part in shape for ring in part for point in ring.GetPoints()]
        self.border = on_unit_sphere(np.array(osr.CoordinateTransformation(crs, lon_lat).TransformPoints(vertices)))

    def contains(self, lon: float, lat: float) -> bool:
        try:
            x, y, _ = self.from_lon_lat.TransformPoint(lon, lat)
        except RuntimeError:  # Beyond what the region's projection can show.
            return False
        for turn in self.turns:
            point = ogr.Geometry(ogr.wkbPoint)
            point.AddPoint_2D(x + turn, y)
            if any(shape.Intersects(point) for shape in self.shapes):
                return True
        return False

    def border_km(self, lon: float, lat: float) -> float:
        cosine = (self.border @ on_unit_sphere(np.array([[lon, lat]]))[0]).max()
        return float(EARTH_RADIUS_KM * np.arccos(min(cosine, 1)))

"""Writes small files to the specifications of formats that have no real sample, into the folder given."""

from __future__ import annotations

import os
import struct
import sys
from pathlib import Path
from typing import Any

import netCDF4
import numpy as np
from pyhdf import HDF, SD, V

RADIUS = 6370000.0
CELLS = np.array([[1.0, 2, 3], [4, 5, 6]])  # The first row is the southern one.
LON = (("lon",), [10.5, 11.5, 12.5], {"units": "degrees_east"})
LAT = (("lat",), [50.5, 51.5], {"units": "degrees_north"})
Variable = tuple[tuple[str, ...], Any, dict[str, Any]]


def netcdf(path: str, variables: dict[str, Variable], kind: str = "NETCDF4", **attributes: Any) -> None:
    Path(path).parent.mkdir(exist_ok=True)
    with netCDF4.Dataset(path, "w", format=kind) as file:
        file.setncatts(attributes)
        for name, (axes, given, own) in variables.items():
            values = np.asarray(given)
            for axis, size in zip(axes, values.shape):
                if axis not in file.dimensions:
                    file.createDimension(axis, None if axis == "TSTEP" else size)
            variable = file.createVariable(name, values.dtype, axes)
            variable[...] = values
            variable.setncatts(own)


def ioapi(path: str, day: int = 2016015, hours: int = 1, **grid: float) -> None:
    """Hour h since 15 January began holds h in ASO4J at the surface, and ANO3J is always CELLS."""
    flags = np.array([[[day + hour // 24, hour % 24 * 10000]] * 2 for hour in range(hours)], "i4")
    sulfate = np.full((hours, 2, 2, 3), 1000, "f4")
    sulfate[:, 0] = (np.arange(hours) + 24 * (day - 2016015))[:, None, None]
    axes = ("TSTEP", "LAY", "ROW", "COL")
    attributes = {"GDTYP": 1, "XORIG": -91.5, "YORIG": 30.0, "XCELL": 1.0, "YCELL": 1.0, "NCOLS": 3, "NROWS": 2,
                  "TSTEP": 10000, "VAR-LIST": "ASO4J           ANO3J           ", **grid}
    netcdf(path, {"TFLAG": (("TSTEP", "VAR", "DATE-TIME"), flags, {}),
                  "ASO4J": (axes, sulfate, {"units": "micrograms/m**3 "}),
                  "ANO3J": (axes, np.broadcast_to(CELLS * 1000, sulfate.shape), {"units": "ng m-3"})},
           "NETCDF3_64BIT_OFFSET", **attributes)


def wrf(path: str, projection: int, lons: Any, lats: Any, **attributes: float) -> None:
    axes = ("south_north", "west_east")
    netcdf(path, {"XLONG": (axes, lons, {"units": "degree_east"}), "XLAT": (axes, lats, {"units": "degree_north"})},
           "NETCDF4", MAP_PROJ=projection, DX=9000.0, DY=9000.0, **attributes)


def models() -> None:
    ioapi("cmaq/a.ncf", 2016015, 25)
    ioapi("cmaq/b.ncf", 2016016, 25)
    Path("cmaq/README.txt").write_text("Not a grid.")
    metres = {"XORIG": 0.0, "YORIG": 1e6, "XCELL": 12000.0, "YCELL": 12000.0, "P_BET": 0.0, "YCENT": 0.0}
    ioapi("mercator.ncf", 2016015, 1, GDTYP=7, P_ALP=20.0, P_GAM=100.0, XCENT=105.0, **metres)
    ioapi("albers.ncf", 2016015, 1, GDTYP=9, **metres)
    ioapi("cut.ncf", NCOLS=459)
    x, y = np.meshgrid(np.arange(3) * 9e3 + 3e5, np.arange(2) * 9e3 + 1e6)
    scale = RADIUS * np.cos(np.radians(20))
    wrf("wrfout_mercator", 3, (179.2 + np.degrees((x - 2.2e5) / scale) + 180) % 360 - 180,
        np.degrees(np.arctan(np.sinh(y / scale))), TRUELAT1=20.0, CEN_LON=180.0, STAND_LON=0.0)
    colatitude = 2 * np.degrees(np.arctan(np.hypot(x, y) / (RADIUS * (1 + np.sin(np.radians(60))))))
    wrf("wrfout_polar", 2, 30 + np.degrees(np.arctan2(x, y)), colatitude - 90, TRUELAT1=-60.0, STAND_LON=30.0)
    wrf("wrfout_degrees", 6, x / 9e4, y / 9e4)


def reanalyses() -> None:
    def cf(path: str, axes: tuple[str, ...], values: Any, unit: str, **others: Variable) -> None:
        netcdf(path, {"lon": LON, "lat": LAT, "pm": (axes, values, {"units": unit}), **others})

    def time(values: Any, units: str, **own: str) -> Variable:
        return ("time",), np.array(values, float), {"units": units, **own}

    usual = ("time", "lat", "lon")
    two = np.array([CELLS, 3 * CELLS])
    levels = np.array([[9 * CELLS, CELLS]])
    cf("merra.nc", ("time", "lev", "lat", "lon"), levels * 1e-9, "kg m-3",
       time=time([0], "minutes since 2019-01-01 00:30:00"), lev=(("lev",), [1.0, 72], {"positive": "down"}))
    packing = {"units": "ug m-3", "scale_factor": 0.125, "valid_min": 0.0, "valid_max": 7.0}
    netcdf("packed_limits.nc", {"lon": LON, "lat": LAT, "time": time([6], "hours since 2019-01-01"),
                                "pm": (usual, np.int16([8 * CELLS]), packing)})
    cf("geos_cf.nc", usual, [CELLS], "ug m-3", time=time([737061.020833333], "days since 1-1-1 00:00:0.0"))
    cf("cams_europe.nc", ("time", "level", "lat", "lon"), levels, "µg/m3",
       time=time([6], "hours", long_name="ANALYSIS time from 20190101"), level=(("level",), [50.0, 0], {"units": "m"}))
    cf("cams_forecast.nc", ("period", "start", "lat", "lon"), two[:, None] / 2, "ug/m3",
       start=(("start",), [1546257600], {"units": "seconds since 1970-01-01"}),
       valid_time=(("start", "period"), [[1546300800, 1546344000]], {"units": "seconds since 1970-01-01"}))
    cf("era5_releases.nc", ("time", "expver", "lat", "lon"), [[CELLS * np.nan, CELLS]], "ug/m3",
       time=time([6], "hours since 2019-01-01"))
    cf("transposed.nc", ("time", "lon", "lat"), [CELLS.T], "ug/m3",
       time=time([1], "hours since 2019-01-01T06:00-05:00"))
    cf("noleap.nc", usual, [CELLS], "ug/m3", time=time([19 * 365], "days since 2000-01-01", calendar="noleap"))
    cf("bounds.nc", usual, [CELLS], "ug/m3", time=time([1], "days since 2019-01-01", bounds="ends"),
       ends=(("time", "two"), [[0.0, 1]], {}))
    netcdf("own.nc", {"lon": LON, "lat": LAT, "pm2_5": (usual, [CELLS], {}),
                      "time": time([0], "days since 2019-01-01", bounds="ends"),
                      "ends": (("time", "two"), [[0.0, 31]], {}), "period": (("time",), ["2019-01"], {})},
           source="Aerofuse", VARIABLE="pm2.5", UTC_OFFSET="-6")
    cf("pm_20190101.nc", ("lat", "lon"), CELLS, "ug/m3")
    cf("monthly.nc", usual, two, "ug/m3", time=time([14, 45], "days since 2019-01-01"))
    cf("day360.nc", usual, two, "ug/m3", time=time([0, 1], "days since 2019-01-01", calendar="360_day"))
    cf("timeless.nc", usual, two, "ug/m3", time=time([0, 1], "steps"))
    cf("members.nc", ("member", "lat", "lon"), two, "ug/m3")
    netcdf("unknown_projection.nc", {"x": (("x",), [0.0, 1e3, 2e3], {}), "y": (("y",), [0.0, 1e3], {}),
                                     "map": ((), 0, {"grid_mapping_name": "butterfly"}),
                                     "pm": (("y", "x"), CELLS, {"grid_mapping": "map"})})
    netcdf("kilometres.nc", {"x": (("x",), [6.0, 18, 30], {"units": "km"}), "y": (("y",), [6.0, 18], {"units": "km"}),
                             "map": ((), 0, {"grid_mapping_name": "lambert_conformal_conic", "earth_radius": RADIUS,
                                             "standard_parallel": [33.0, 45], "longitude_of_central_meridian": -97.0,
                                             "latitude_of_projection_origin": 40.0}),
                             "pm": (("y", "x"), CELLS, {"grid_mapping": "map"})})


def grib1(table: int, parameter: int, hour: int, exponent: int, level: tuple[int, int] = (1, 0)) -> bytes:
    """CELLS times ten to the minus `exponent`, from ECMWF, on 1 January 2019."""
    def section(body: bytes) -> bytes:
        return (len(body) + 3).to_bytes(3, "big") + body

    def degrees(*values: float) -> bytes:
        return b"".join(round(value * 1000).to_bytes(3, "big") for value in values)

    product = struct.pack(">7BH6B6xBxH", table, 98, 1, 255, 128, parameter, *level, 19, 1, 1, hour, 0, 1, 21, exponent)
    grid = (struct.pack(">3B2H", 0, 255, 0, 3, 2) + degrees(50.5, 10.5) + b"\x80" + degrees(51.5, 12.5)
            + struct.pack(">2HB4x", 1000, 1000, 64))
    data = struct.pack(">BHIB", 8, 0, 0, 8) + CELLS.astype("u1").tobytes() + b"\0"
    body = section(product) + section(grid) + section(data) + b"7777"
    return b"GRIB" + (len(body) + 8).to_bytes(3, "big") + b"\1" + body


def maiac(path: str, column: int, stamps: str, aod: Any, quality: Any) -> None:
    """An HDF-EOS grid of 3 × 2 cells of a kilometre."""
    fields = "".join(
        f'\t\t\tOBJECT=DataField_{number}\n\t\t\t\tDataFieldName="{name}"\n\t\t\t\tDataType={kind}\n'
        f'\t\t\t\tDimList=("Orbits","YDim","XDim")\n\t\t\tEND_OBJECT=DataField_{number}\n'
        for number, name, kind in ((1, "Optical_Depth_055", "DFNT_INT16"), (2, "AOD_QA", "DFNT_UINT16")))
    west = -7e6 + 1000 * column
    structure = (
        'GROUP=SwathStructure\nEND_GROUP=SwathStructure\nGROUP=GridStructure\n\tGROUP=GRID_1\n\t\tGridName="grid1km"\n'
        f'\t\tXDim=3\n\t\tYDim=2\n\t\tUpperLeftPointMtrs=({west:f},4002000.000000)\n'
        f'\t\tLowerRightMtrs=({west + 3000:f},4000000.000000)\n\t\tProjection=GCTP_SNSOID\n'
        '\t\tProjParams=(6371007.181000,0,0,0,0,0,0,0,0,0,0,0,0)\n\t\tSphereCode=-1\n\t\tGridOrigin=HDFE_GD_UL\n'
        '\t\tGROUP=Dimension\n\t\t\tOBJECT=Dimension_1\n\t\t\t\tDimensionName="Orbits"\n'
        f'\t\t\t\tSize={len(aod)}\n\t\t\tEND_OBJECT=Dimension_1\n\t\tEND_GROUP=Dimension\n'
        f'\t\tGROUP=DataField\n{fields}\t\tEND_GROUP=DataField\n\t\tGROUP=MergedFields\n\t\tEND_GROUP=MergedFields\n'
        '\tEND_GROUP=GRID_1\nEND_GROUP=GridStructure\nGROUP=PointStructure\nEND_GROUP=PointStructure\nEND\n')
    Path(path).parent.mkdir(exist_ok=True)
    file = SD.SD(path, SD.SDC.WRITE | SD.SDC.CREATE)
    for key, words in {"HDFEOSVersion": "HDFEOS_V2.19", "StructMetadata.0": structure,
                       "Orbit_time_stamp": stamps}.items():
        file.attr(key).set(SD.SDC.CHAR8, words)
    references = []
    for name, kind, values in (("Optical_Depth_055", SD.SDC.INT16, np.array(aod, "i2")),
                               ("AOD_QA", SD.SDC.UINT16, np.array(quality, "u2") << 8 | 1)):
        array = file.create(name, kind, values.shape)
        for index, axis in enumerate(("Orbits", "YDim", "XDim")):
            array.dim(index).setname(f"{axis}:grid1km")
        if kind == SD.SDC.INT16:
            array.setfillvalue(-28672)
            array.setcal(0.001, 0.0, 0.0, 0.0, kind)
        array[:] = values
        references.append(array.ref())
        array.endaccess()
    file.end()
    hdf = HDF.HDF(path, HDF.HC.WRITE)
    groups = V.V(hdf)
    grid = groups.create("grid1km")
    grid._class = "GRID"
    for name, members in (("Data Fields", references), ("Grid Attributes", [])):
        group = groups.create(name)
        group._class = "GRID Vgroup"
        for reference in members:
            group.add(HDF.HC.DFTAG_NDG, reference)
        grid.insert(group)
        group.detach()
    grid.detach()
    groups.end()
    hdf.close()


def satellites() -> None:
    maiac("maiac/west.hdf", 0, "20190011530T  20190011850A  20190020105T  ",
          [[[100, 100, 100], [100, 100, -28672]], [[300, 300, -28672], [300, 300, -28672]], [[800] * 3] * 2],
          [[[0, 3, 0], [10, 0, 5]], [[0, 0, 5], [0, 0, 5]], [[0, 10, 10], [10, 10, 10]]])
    maiac("maiac/east.hdf", 3, "20190011530T  ", [[[500] * 3] * 2], [[[0] * 3] * 2])
    netcdf("maiac.nc", {"lon": LON, "lat": LAT, "pm": (("Orbits", "lat", "lon"), [CELLS / 2, CELLS * 1.5],
                                                       {"units": "ug/m3"})},
           Orbit_time_stamp="20190011530T  20190011850A  ")
    pixels = ("along", "across")
    netcdf("dark_target.nc", {
        "Longitude": (pixels, [[179.2, 179.8, -179.5]] * 2, {}), "Latitude": (pixels, [[5.2] * 3, [5.7] * 3], {}),
        "Optical_Depth_Land_And_Ocean": (pixels, CELLS, {}),
        "Land_Ocean_Quality_Flag": (pixels, [[3, 3, 1], [3, 2, 3]], {})},
        time_coverage_start="2019-01-01T01:00:00Z", time_coverage_end="2019-01-01T01:06:00Z")


if __name__ == "__main__":
    os.chdir(sys.argv[1])
    models()
    reanalyses()
    satellites()
    Path("cams.grib").write_bytes(grib1(210, 73, 0, 9) + grib1(210, 73, 12, 9))
    Path("era5.grib").write_bytes(grib1(128, 167, 6, 0) + grib1(128, 130, 6, 1, (100, 500))
                                  + grib1(128, 130, 6, 0, (100, 1000)))

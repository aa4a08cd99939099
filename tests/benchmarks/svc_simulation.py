"""Data from the model of Schliep, Gelfand and Holland (2015) with the parameters of their table 1."""

from __future__ import annotations

import csv
import datetime
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from osgeo import gdal, osr

Array = NDArray[np.float64]

TRUTH = {"gamma[temperature]": 4.03e-3, "gamma[humidity]": 0.07e-3, "rho": 0.671, "c11": 0.405, "c21": -0.038,
         "c22": 0.098, "sigma2": 0.035, "sigma2_source": 0.325e-3, "kappa": 27.92}
GRIDS = ["aod", "temperature", "humidity"]
CELL = 12_000


@dataclass(frozen=True)
class Size:
    """The default is the paper's."""

    sites: int = 510
    held_out: int = 209
    days: int = 22
    columns: int = 375
    rows: int = 236
    missing: float = 0  # The share of the readings that the tables lack.


def intrinsic_fields(size: Size, random: np.random.Generator) -> Array:
    """Exact draws on eight neighbours. With T tridiagonal ones and d its row sums, D − W is d⊗d − T⊗T."""
    def axis(length: int) -> tuple[Array, Array]:
        ones = np.eye(length) + np.eye(length, k=1) + np.eye(length, k=-1)
        scale = ones.sum(axis=0) ** -0.5
        values, vectors = np.linalg.eigh(ones * np.outer(scale, scale))
        return values, scale[:, None] * vectors

    (row_values, down), (column_values, across) = axis(size.rows), axis(size.columns)
    precisions = TRUTH["kappa"] * (1 - np.outer(row_values, column_values))
    precisions[-1, -1] = np.inf
    return np.array([down @ (random.normal(size=precisions.shape) / np.sqrt(precisions)) @ across.T
                     for _ in range(size.days)])


def smooth_noise(size: Size, cells: float, random: np.random.Generator) -> Array:
    """Unit variance, with features about so many cells across and ragged edges."""
    frequencies = np.hypot(np.fft.fftfreq(size.rows, 1.0)[:, None], np.fft.rfftfreq(size.columns, 1.0))
    spectrum = np.fft.rfft2(random.normal(size=(size.days, size.rows, size.columns)))
    noise = np.fft.irfft2(spectrum / (1 + (2 * cells * frequencies) ** 2), s=(size.rows, size.columns))
    return np.asarray(noise / noise.std())


def clustered_positions(size: Size, random: np.random.Generator) -> Array:
    """In cells from the north-west corner: four in five sites lie around a city."""
    count, extent = size.sites + size.held_out, np.array([size.columns, size.rows])
    cities = random.uniform(0.03, 0.97, (max(count // 12, 1), 2)) * extent
    urban = cities[random.integers(len(cities), size=count)] + random.normal(0, 5, (count, 2))
    anywhere = random.uniform(size=(count, 2)) * extent
    return np.asarray(np.where(random.uniform(size=(count, 1)) < 0.8, urban, anywhere).clip(0.01, extent - 0.01))


def transformed(points: Array, target: int) -> Array:
    systems = [osr.SpatialReference(), osr.SpatialReference()]
    for system, code in zip(systems, (5070, target)):
        system.ImportFromEPSG(code)
        system.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
    return np.array(osr.CoordinateTransformation(*systems).TransformPoints([(x, y, 0) for x, y in points]))


def write_stack(path: Path, bands: Array, corner: Array, dates: list[str]) -> None:
    days, rows, columns = bands.shape
    raster = gdal.GetDriverByName("GTiff").Create(str(path), columns, rows, days, gdal.GDT_Float32, ["INTERLEAVE=BAND"])
    raster.SetGeoTransform([corner[0], CELL, 0, corner[1], 0, -CELL])
    raster.SetProjection("EPSG:5070")
    for day, date in enumerate(dates):
        band = raster.GetRasterBand(day + 1)
        band.SetDescription(date)
        band.SetNoDataValue(np.nan)
        band.WriteArray(bands[day])
    raster.FlushCache()


def log_readings(at_sites: dict[str, Array], kilometres: Array, random: np.random.Generator) -> Array:
    """Equations 2 and 3, with a row per day."""
    def process() -> Array:
        effective_range = np.exp(random.uniform(np.log(300), np.log(2000)))
        return np.asarray(np.linalg.cholesky(np.exp(-3 * kilometres / effective_range))
                          @ random.normal(size=len(kilometres)))

    days: list[Array] = []
    for day, root_aod in enumerate(at_sites["aod"]):
        first, second = process(), process()
        intercept = random.normal(0.25, 0.1) + TRUTH["c11"] * first + (TRUTH["rho"] * days[-1] if days else 1.4)
        slope = random.normal(0.4, 0.25) + TRUTH["c21"] * first + TRUTH["c22"] * second
        weather = sum(TRUTH[f"gamma[{name}]"] * at_sites[name][day] for name in GRIDS[1:])
        days.append(intercept + slope * root_aod + weather + random.normal(0, TRUTH["sigma2"] ** 0.5, len(first)))
    return np.array(days)


def simulate(folder: Path, size: Size = Size(), seed: int = 1) -> None:
    """Writes training.csv, held_out.csv and a GeoTIFF for each of GRIDS.

    `aod` holds the square root, to be fitted untransformed. The model makes 0.4% of it negative, which squaring would
    hide, and a million cells are enough for κ and σ²_A to show that.
    """
    random = np.random.default_rng(seed)
    field = intrinsic_fields(size, random)
    grids = {"aod": 0.35 + field + random.normal(0, TRUTH["sigma2_source"] ** 0.5, field.shape),
             "temperature": 75 + 8 * smooth_noise(size, 40, random),
             "humidity": 60 + 12 * smooth_noise(size, 30, random)}
    positions = clustered_positions(size, random)
    corner = np.array([-size.columns * CELL / 2, 1_700_000 + size.rows * CELL / 2])
    coordinates = corner + positions * [CELL, -CELL]
    places = transformed(coordinates, 4978) / 1000
    columns, rows = positions.astype(int).T
    readings = np.exp(log_readings({name: grid[:, rows, columns] for name, grid in grids.items()},
                                   np.linalg.norm(places[:, None] - places, axis=2), random))
    clouds = smooth_noise(size, 20, random)
    grids["aod"][clouds > np.median(clouds)] = np.nan

    dates = [str(datetime.date(2013, 6, 18) + datetime.timedelta(day)) for day in range(size.days)]
    for name, grid in grids.items():
        write_stack(folder / f"{name}.tif", grid, corner, dates)
    lacking = random.uniform(size=readings.shape) < size.missing
    lon_lats = transformed(coordinates, 4326)
    for name, sites in (("training", range(size.sites)), ("held_out", range(size.sites, len(positions)))):
        with open(folder / f"{name}.csv", "w", newline="") as file:
            table = csv.writer(file)
            table.writerow(["site", "date", "lon", "lat", "value", *GRIDS])
            for site in sites:
                for day, date in enumerate(dates):
                    if lacking[day, site]:
                        continue
                    predictors = [grids[each][day, rows[site], columns[site]] for each in GRIDS]
                    table.writerow([f"s{site}", date, *lon_lats[site, :2], readings[day, site],
                                    *("" if np.isnan(value) else value for value in predictors)])

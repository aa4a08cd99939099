"""Scores the demo's maps against the simulated truth. Takes the data's folder and the maps' folder."""

from __future__ import annotations

import sys
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from osgeo import gdal

Cells = NDArray[np.float64]


def cells_by_day(path: Path, truth: gdal.Dataset) -> Cells:
    """The stack's values at the truth's cells, with a row for each of its days and NaN for a gap."""
    stack = gdal.Open(str(path))
    x, width, _, y, _, height = truth.GetGeoTransform()
    columns, rows = truth.RasterXSize, truth.RasterYSize
    aligned = gdal.Warp("", stack, format="MEM", dstSRS=truth.GetProjection(), width=columns, height=rows,
                        outputBounds=(x, y + rows * height, x + columns * width, y),
                        outputType=gdal.GDT_Float64, dstNodata=np.nan)
    values = dict(zip(dates_of(stack), aligned.ReadAsArray().reshape(stack.RasterCount, -1)))
    return np.array([values[date] for date in dates_of(truth)])


def dates_of(stack: gdal.Dataset) -> list[str]:
    return [stack.GetRasterBand(band + 1).GetDescription() for band in range(stack.RasterCount)]


def error_row(label: str, error: Cells) -> str:
    return f"  {label:<12}{np.sqrt(np.mean(error ** 2)):8.2f}{np.mean(error):+8.2f}"


def main(data: Path, maps: Path) -> int:
    gdal.UseExceptions()
    reference = gdal.Open(str(data / "truth.tif"))
    truth, cmaq = (cells_by_day(data / f"{name}.tif", reference) for name in ("truth", "cmaq"))
    mean, lower, upper = (cells_by_day(maps / f"{name}.tif", reference) for name in ("mean", "lower", "upper"))
    gaps = int(np.isnan(mean + lower + upper).sum())
    if gaps > 0:
        print(f"The maps in {maps} lack {gaps} of {truth.size} values.", file=sys.stderr)
        return 1

    print(f"\nThe maps are in {maps}, with a band per day:")
    print("  mean.tif, sd.tif, and lower.tif and upper.tif for the 95% interval; model.nc is the fitted model.")
    print(f"The simulated inputs and truth.tif are in {data}.")
    print(f"\nError against the truth in µg/m³, over {truth.shape[0]} days and {truth.shape[1]} cells:")
    print(f"  {'':<12}{'RMSE':>8}{'bias':>8}")
    print(error_row("raw CMAQ", cmaq - truth))
    print(error_row("fused", mean - truth))
    print(f"The 95% intervals hold {np.mean((lower <= truth) & (truth <= upper)):.1%} of the true values. They are "
          "for a monitor's reading, whose noise the truth lacks.")
    return 0


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1]), Path(sys.argv[2])))

"""The real data of Murray et al. (2018) that several jobs share."""

from pathlib import Path

from measure import real_data

COVARIATES = ["temperature", "wind", "elevation", "forest", "highway", "limited_highway", "local_road", "point_source"]


def matchups() -> Path:
    return real_data("southeast/matchups.csv")


def grids(names: list[str]) -> list[Path]:
    return [real_data(f"southeast/grids/{name}.tif") for name in names]

"""The real data of Murray et al. (2018) that several jobs share."""

from pathlib import Path

from measure import Usage, process, real_data

COVARIATES = ["temperature", "wind", "elevation", "forest", "highway", "limited_highway", "local_road", "point_source"]
PREDICTORS = ["cmaq", "aod", *COVARIATES]


def matchups() -> Path:
    return real_data("southeast/matchups.csv")


def grids(names: list[str]) -> list[Path]:
    return [real_data(f"southeast/grids/{name}.tif") for name in names]


def fit_spacetime(model: Path) -> Usage:
    return process("fitspacetime", INPUT=matchups(), SOURCE_FIELDS="cmaq;aod", COVARIATE_FIELDS=";".join(COVARIATES),
                   OUTPUT=model)

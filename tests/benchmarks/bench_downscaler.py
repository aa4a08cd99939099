"""The downscaler and the ensemble on the southeast matchups."""

import southeast
from measure import Bench, Usage, job, process


def fit(bench: Bench, source: str) -> Usage:
    covariates = {"COVARIATE_FIELDS": ";".join(southeast.COVARIATES)} if source == "aod" else {}
    return process("fitdownscaler", INPUT=southeast.matchups(), SOURCE_FIELDS=source, **covariates,
                   OUTPUT=bench.folder / f"{source}.nc")


@job("downscaler")
def convergence(bench: Bench) -> None:
    for source in ("cmaq", "aod"):
        usage = fit(bench, source)
        bench.at_most(f"{source}: CPU seconds", usage.cpu_seconds, 10)
        bench.at_most(f"{source}: largest R-hat", usage.results["MAX_RHAT"], 1.03)
        bench.at_least(f"{source}: smallest ESS", usage.results["MIN_ESS"], 400)


@job("ensemble")
def pipeline(bench: Bench) -> None:
    ensemble = bench.folder / "ensemble.nc"
    usage = fit(bench, "cmaq") + fit(bench, "aod")
    usage += process("fitensemble", MODELS=[bench.folder / "cmaq.nc", bench.folder / "aod.nc"], OUTPUT=ensemble)
    usage += process("crossvalidate", MODELS=ensemble, FOLD_FIELD="fold", OUTPUT=bench.folder / "held_out.csv")
    bench.cost(usage, seconds=120, megabytes=1024)

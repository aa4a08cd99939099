"""The spatially varying coefficients model and gap filling, on data simulated at the size of their paper."""

import csv
import ctypes
import time

import numpy as np

from measure import Bench, job, process, released
from svc_simulation import GRIDS, TRUTH, Size, simulate

CHAINS, WARMUP, DRAWS = 4, 200, 700


def cholesky_seconds(size: int) -> float:
    """The CPU time of one factorization by the library that the plugin uses: the median of many."""
    blas = ctypes.CDLL("libopenblas.so.0")
    blas.openblas_set_num_threads(1)
    order, status = ctypes.c_int(size), ctypes.c_int()
    times = []
    for _ in range(100):
        matrix = np.eye(size) + 0.5
        started = time.thread_time()
        blas.dpotrf_(b"L", ctypes.byref(order), ctypes.c_void_p(matrix.ctypes.data), ctypes.byref(order),
                     ctypes.byref(status), ctypes.c_size_t(1))
        times.append(time.thread_time() - started)
    return float(np.median(times))


@job("fillgaps")
def fill(bench: Bench) -> None:
    simulate(bench.folder)
    usage = process("fillgaps", INPUT=bench.folder / "aod.tif", TRANSFORM="none", THREADS=2,
                    OUTPUT=bench.folder / "filled.tif", OUTPUT_SD=bench.folder / "sd.tif")
    bench.cost(usage, seconds=60)
    bench.note("CPU seconds", usage.cpu_seconds)


@job("svc-defaults", long=True)
def converge(bench: Bench) -> None:
    """Each seed makes new data and new chains. The release does the same work under any seed, so it runs once."""
    size = Size(sites=240, held_out=0, days=15, columns=120, rows=80, missing=0.08)
    parameters = {"INPUT": bench.folder / "training.csv", "SOURCE_FIELDS": "aod", "SOURCE_TRANSFORM": "none",
                  "COVARIATE_FIELDS": ";".join(GRIDS[1:]), "GRIDS": [bench.folder / f"{name}.tif" for name in GRIDS],
                  "THREADS": 2, "OUTPUT": bench.folder / "svc.nc"}
    start_up = bench.start_up().cpu_seconds
    simulate(bench.folder, size)
    release_seconds = released("fitsvc", **parameters).cpu_seconds - start_up
    bench.note("the release's CPU seconds", release_seconds)
    for seed in (1, 2, 3):
        simulate(bench.folder, size, seed)
        usage = process("fitsvc", **parameters, SEED=seed)
        bench.at_most(f"seed {seed}: largest R-hat", usage.results["MAX_RHAT"], 1.05)
        bench.at_least(f"seed {seed}: smallest ESS", usage.results["MIN_ESS"], 100)
        bench.at_most(f"seed {seed}: CPU time over the release's", (usage.cpu_seconds - start_up) / release_seconds, 1)


@job("svc", long=True)
def fit(bench: Bench) -> None:
    size, model, parameters = Size(), bench.folder / "svc.nc", bench.folder / "parameters.csv"
    simulate(bench.folder, size)
    usage = process("fitsvc", INPUT=bench.folder / "training.csv", SOURCE_FIELDS="aod", SOURCE_TRANSFORM="none",
                    COVARIATE_FIELDS=";".join(GRIDS[1:]), GRIDS=[bench.folder / f"{name}.tif" for name in GRIDS],
                    CHAINS=CHAINS, WARMUP=WARMUP, DRAWS=DRAWS, THREADS=2, OUTPUT=model)
    bench.cost(usage, seconds=900, megabytes=2048)
    bench.note("CPU seconds", usage.cpu_seconds)
    bench.note(f"an iteration over its {size.days} Cholesky factorizations, lattice and tuning included",
               usage.cpu_seconds / (CHAINS * (WARMUP + DRAWS)) / (size.days * cholesky_seconds(size.sites)))

    process("describe", MODEL=model, OUTPUT=parameters)
    with open(parameters, newline="") as file:
        rows = {row["parameter"]: row for row in csv.DictReader(file)}
    bench.at_most("table 1: largest R-hat", max(float(rows[name]["rhat"]) for name in TRUTH), 1.1)
    bench.at_least("table 1: smallest ESS", min(float(rows[name]["ess"]) for name in TRUTH), 100)
    for name, truth in TRUTH.items():
        bench.at_most(f"{name}: posterior SDs from the truth",
                      abs(float(rows[name]["mean"]) - truth) / float(rows[name]["sd"]), 3)

    scores = process("crossvalidate", MODELS=model, TEST_INPUT=bench.folder / "held_out.csv", THREADS=2,
                     OUTPUT=bench.folder / "predictions.csv").results
    bench.at_least("held-out coverage of 95% intervals, %", 100 * scores["COVERAGE"], 93)
    bench.at_most("held-out coverage of 95% intervals, %", 100 * scores["COVERAGE"], 97)

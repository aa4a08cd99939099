"""Measures speed and memory against their targets. Each bench_*.py beside this file registers its jobs."""

from __future__ import annotations

import argparse
import importlib
import sys
import tempfile
from pathlib import Path

from measure import JOBS, Bench, Figure, Skipped


def number(value: float) -> str:
    return f"{value:,.0f}" if abs(value) >= 1000 else f"{value:.4g}" if 1 <= value < 1.2 else f"{value:.3g}"


def table_row(figure: Figure) -> str:
    target = ratio = ""
    if figure.target is not None:
        target = f"{'≤' if figure.at_most else '≥'} {number(figure.target)}"
        ratio = f"{figure.measured / figure.target:.2f}{'' if figure.met else ' MISSED'}"
    return f"| `{figure.job}` | {figure.name} | {number(figure.measured)} | {target} | {ratio} |"


def main() -> int:
    for module in sorted(Path(__file__).parent.glob("bench_*.py")):
        importlib.import_module(module.stem)
    parser = argparse.ArgumentParser(prog="./run bench", description=__doc__)
    parser.add_argument("jobs", nargs="*", metavar="JOB",
                        help=", ".join(job.name + (" (long)" if job.long else "") for job in JOBS))
    parser.add_argument("--long", action="store_true", help="also run the jobs that take many minutes")
    arguments = parser.parse_args()
    if unknown := set(arguments.jobs) - {job.name for job in JOBS}:
        parser.error(f"there is no job {', '.join(sorted(unknown))}; --help lists them")

    all_met = True
    print("| job | figure | measured | target | ratio |\n|---|---|--:|--:|--:|", flush=True)
    for job in JOBS:
        if not (job.name in arguments.jobs if arguments.jobs else arguments.long or not job.long):
            continue
        with tempfile.TemporaryDirectory(prefix="aerofuse-bench-") as folder:
            bench = Bench(job.name, Path(folder))
            try:
                job.work(bench)
            except Skipped as reason:
                print(f"Skipped {job.name}: {reason}.", file=sys.stderr)
        for figure in bench.figures:
            print(table_row(figure), flush=True)
            all_met &= figure.met
    return 0 if all_met else 1


if __name__ == "__main__":
    sys.exit(main())

"""Runs one planned job, in the Python that came with QGIS: run_job.py RULE/JOB/done THREADS"""

import fcntl
import importlib
import json
import os
import sys
import traceback
from contextlib import redirect_stdout, suppress
from pathlib import Path
from shutil import rmtree

from aerofuse_workflow.errors import Problem
from aerofuse_workflow.jobs import DONE, LOG, SPEC
from aerofuse_workflow.qgis import Qgis


def clear_earlier_attempt() -> None:
    for entry in Path().iterdir():
        if entry.is_dir():
            rmtree(entry)
        elif entry.name not in (SPEC, LOG, "lock") and not entry.name.startswith("slurm-"):
            entry.unlink()


def mark_done() -> None:
    # A machine that loses power must not keep the mark and lose the results.
    for entry in Path().iterdir():
        if entry.is_file():
            with entry.open("rb") as file:
                os.fsync(file.fileno())
    Path(DONE).touch()


def run(threads: int) -> None:
    with open("lock", "a") as lock, open(LOG, "a", buffering=1, encoding="utf-8") as log:
        # A job of a workflow that was killed may still be running. Some cluster file systems have no locks.
        with suppress(OSError):
            fcntl.flock(lock, fcntl.LOCK_EX)
        if Path(DONE).exists():
            return
        clear_earlier_attempt()
        log.truncate(0)
        spec = json.loads(Path(SPEC).read_text(encoding="utf-8"))
        module, function = spec["step"].split(".")
        step = getattr(importlib.import_module(f"aerofuse_workflow.steps.{module}"), function)
        with redirect_stdout(log):
            try:
                step(Qgis(Path(spec["qgis_process"]), threads, lock.fileno()), **spec["settings"])
            except Exception as error:
                print(f"FAILED:\t{error}" if isinstance(error, Problem) else traceback.format_exc())
                raise
        mark_done()


if __name__ == "__main__":
    folder = Path(sys.argv[1]).resolve().parent
    os.chdir(folder)
    try:
        run(int(sys.argv[2]))
    except (Problem, OSError, RuntimeError) as failure:
        sys.exit(f"{folder.parent.name}/{folder.name} failed: {failure}\nIts log is {folder / LOG}")

"""Runs programs, measures them, and collects each figure beside its target."""

from __future__ import annotations

import functools
import json
import os
import subprocess
import tempfile
import time
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Callable, Sequence

ROOT = Path(__file__).resolve().parents[2]
RELEASE_COMMIT = "e3e9cd9"


class Skipped(Exception):
    """A job lacks its data or its peer."""


@dataclass(frozen=True)
class Usage:
    seconds: float
    cpu_seconds: float
    megabytes: float
    output: str = ""

    def __add__(self, later: Usage) -> Usage:
        return Usage(self.seconds + later.seconds, self.cpu_seconds + later.cpu_seconds,
                     max(self.megabytes, later.megabytes), later.output)

    @property
    def results(self) -> dict[str, Any]:
        """What an algorithm returned."""
        return dict(json.loads(self.output)["results"])


@dataclass(frozen=True)
class Figure:
    job: str
    name: str
    measured: float
    target: float | None
    at_most: bool

    @property
    def met(self) -> bool:
        return self.target is None or (self.measured <= self.target if self.at_most else self.measured >= self.target)


def run(command: Sequence[object]) -> Usage:
    """The peak memory is that of the command's largest process."""
    with tempfile.TemporaryFile("w+") as output, tempfile.TemporaryFile("w+") as errors:
        started = time.perf_counter()
        child = subprocess.Popen([str(word) for word in command], stdout=output, stderr=errors)
        _, status, used = os.wait4(child.pid, 0)
        seconds = time.perf_counter() - started
        child.returncode = os.waitstatus_to_exitcode(status)
        output.seek(0)
        errors.seek(0)
        if child.returncode != 0:
            raise RuntimeError(f"{' '.join(map(str, command))} failed:\n{output.read()}{errors.read()}")
        return Usage(seconds, used.ru_utime + used.ru_stime, used.ru_maxrss / 1024, output.read())


def as_pairs(parameters: dict[str, object]) -> list[str]:
    """KEY=VALUE for each parameter. A list repeats its key."""
    return [f"{key}={each}" for key, value in parameters.items()
            for each in (value if isinstance(value, list) else [value])]


def process(algorithm: str, **parameters: object) -> Usage:
    """Runs an algorithm in qgis_process, start-up included. A bare id is Aerofuse's."""
    name = algorithm if ":" in algorithm else f"aerofuse:{algorithm}"
    return run([ROOT / "scripts/qgis_process.sh", "--json", "run", name, "--", *as_pairs(parameters)])


@functools.cache
def release_root() -> Path:
    """The first release, built once in build/release, unless AEROFUSE_RELEASE names a built checkout of it."""
    if given := os.environ.get("AEROFUSE_RELEASE"):
        return Path(given)
    folder = ROOT / "build/release"
    if not (folder / "run").exists():
        archive = subprocess.run(["git", "-C", ROOT, "archive", RELEASE_COMMIT], capture_output=True)
        if archive.returncode != 0:
            raise Skipped(f"this checkout lacks the release's commit, {RELEASE_COMMIT}")
        folder.mkdir(parents=True, exist_ok=True)
        subprocess.run(["tar", "-x", "-C", folder], input=archive.stdout, check=True)
    run([folder / "run", "build"])
    return folder


def released(algorithm: str, **parameters: object) -> Usage:
    """Runs an algorithm as `process` does, but in the first release."""
    return run([release_root() / "scripts/qgis_process.sh", "--json", "run", f"aerofuse:{algorithm}", "--",
                *as_pairs(parameters)])


def quickest(work: Callable[[], Usage]) -> Usage:
    """Of three runs. A job of a few seconds is otherwise judged by what else the machine was doing."""
    return min((work() for _ in range(3)), key=lambda usage: usage.seconds)


def real_data(relative: str) -> Path:
    path = Path(os.environ.get("AEROFUSE_DATA", ROOT.parent / "shared/data")) / relative
    if not path.exists():
        raise Skipped(f"{relative} is absent; set AEROFUSE_DATA to the folder of real data")
    return path


@dataclass
class Bench:
    """One job's scratch folder and figures."""

    job: str
    folder: Path
    figures: list[Figure] = field(default_factory=list)

    def start_up(self) -> Usage:
        """What QGIS takes for an algorithm that does next to nothing."""
        folder = self.folder / "start-up"
        return quickest(lambda: process("simulate", SITES=3, DAYS=1, COLUMNS=4, ROWS=4, OUTPUT=folder))

    def note(self, name: str, measured: float) -> None:
        self.figures.append(Figure(self.job, name, measured, None, True))

    def at_most(self, name: str, measured: float, target: float | None) -> None:
        self.figures.append(Figure(self.job, name, measured, target, True))

    def at_least(self, name: str, measured: float, target: float) -> None:
        self.figures.append(Figure(self.job, name, measured, target, False))

    def cost(self, usage: Usage, seconds: float | None = None, megabytes: float | None = None) -> None:
        self.at_most("seconds", usage.seconds, seconds)
        self.at_most("peak MB", usage.megabytes, megabytes)


Work = Callable[[Bench], None]


@dataclass(frozen=True)
class Job:
    name: str
    work: Work
    long: bool


JOBS: list[Job] = []


def job(name: str, long: bool = False) -> Callable[[Work], Work]:
    """Registers a job. A long one runs only when it is named, or with --long."""
    def register(work: Work) -> Work:
        JOBS.append(Job(name, work, long))
        return work
    return register

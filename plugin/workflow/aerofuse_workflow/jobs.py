"""Jobs, each named by a digest of all that decides its result."""

from __future__ import annotations

import hashlib
import json
import os
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from pathlib import Path

SPEC, LOG, DONE = "job.json", "log.txt", "done"
DIGEST_LENGTH = 12


def digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:DIGEST_LENGTH]


@dataclass(frozen=True)
class UserFile:
    """A file or folder that the workflow reads and does not make."""

    path: Path
    options: str = ""  # Such as "|layername=states".

    def __str__(self) -> str:
        return f"{self.path}{self.options}"

    @cached_property
    def stamp(self) -> str:
        """Changes with the size or the time of any of its files."""
        if self.path.is_dir():
            files = [Path(folder, name) for folder, _, names in os.walk(self.path, followlinks=True) for name in names]
        else:
            sidecars = (".dbf", ".prj", ".cpg") if self.path.suffix.lower() == ".shp" else (".prj", ".tfw", ".hdr")
            files = [self.path, Path(f"{self.path}.aux.xml"), *map(self.path.with_suffix, sidecars)]
        facts = [(str(file), file.stat().st_size, file.stat().st_mtime_ns) for file in sorted(files) if file.exists()]
        return digest(json.dumps(facts).encode())


@dataclass(frozen=True)
class Result:
    """A file that a job writes."""

    job: Job
    name: str

    def __str__(self) -> str:
        return f"{self.job.folder}/{self.name}"


class Job:
    """A call of `step`, a "module.function" of the package `steps`, in a folder of its own.

    It waits for the jobs whose results its settings hold, and for those in `after`, which do not affect its result.
    """

    def __init__(self, build: str, rule: str, label: str, step: str, settings: Mapping[str, object],
                 after: Iterable[Job] = ()) -> None:
        self.rule, self.step = rule, step
        self.needs = dict.fromkeys(after)
        stamps = []

        def as_text(value: object) -> str:
            if isinstance(value, Result):
                self.needs[value.job] = None
                return f"../../{value}"
            if isinstance(value, UserFile):
                stamps.append(value.stamp)
            elif not isinstance(value, date):
                raise TypeError(f"A job cannot hold {value!r}.")
            return str(value)

        text = json.dumps(settings, default=as_text, sort_keys=True)
        self.settings = json.loads(text)
        self.folder = f"{rule}/{label}-{digest(json.dumps([build, step, text, stamps]).encode())}"

    def result(self, name: str) -> Result:
        return Result(self, name)

    def is_done(self, work: Path) -> bool:
        return (work / self.folder / DONE).exists()


def write_whole(path: Path, text: str) -> None:
    """A reader finds the old text or the new, even after a kill."""
    if path.exists() and path.read_text(encoding="utf-8") == text:
        return
    path.parent.mkdir(parents=True, exist_ok=True)
    unfinished = path.with_name(f".{path.name}.{os.getpid()}")
    unfinished.write_text(text, encoding="utf-8")
    unfinished.replace(path)

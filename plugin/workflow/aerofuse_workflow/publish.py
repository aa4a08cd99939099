"""Keeps the output folder's files those of the current plan, and no others."""

import json
import os
import shutil
from collections.abc import Iterable, Mapping
from pathlib import Path

from .errors import Problem
from .jobs import LOG, Job, Result, write_whole


class Publication:
    def __init__(self, work: Path, results: Mapping[str, Result]) -> None:
        self.work, self.output, self.results = work, work.parent, results
        self.manifest = self.output / "manifest.json"
        for name in results.keys() - self.earlier().keys():
            if (self.output / name).exists():
                raise Problem(f"{self.output / name} was not written by the workflow, and would be replaced. Move it, "
                              "or choose another 'output'.")

    def earlier(self) -> dict[str, str]:
        """By published name, the job's file that it is."""
        return dict(json.loads(self.manifest.read_text(encoding="utf-8"))) if self.manifest.exists() else {}

    def update(self) -> list[str]:
        """Returns the names that are in place."""
        current = {name: str(result) for name, result in self.results.items() if result.job.is_done(self.work)}
        for name, source in self.earlier().items():
            if self.is_current(name, source):
                current[name] = source
            else:
                self.withdraw(name, source)
        write_whole(self.manifest, json.dumps(current, indent=1) + "\n")
        for name, source in current.items():
            if not (self.output / name).exists():
                self.place(self.work / source, self.output / name)
        return list(current)

    def is_current(self, name: str, source: str) -> bool:
        """It stays so where the user deletes its job's folder to free the disk, until the job is done anew."""
        published, made = self.output / name, self.work / source
        if name not in self.results or str(self.results[name]) != source or not published.exists():
            return False
        return not self.results[name].job.is_done(self.work) or not made.exists() or (
            made.stat().st_mtime_ns == published.stat().st_mtime_ns)

    def withdraw(self, name: str, source: str) -> None:
        published, made = self.output / name, self.work / source
        if published.exists() and not made.exists():  # The only copy goes back to its job's folder.
            made.parent.mkdir(parents=True, exist_ok=True)
            shutil.move(published, made)
        # Statistics and overviews of the old file would be shown as the new one's.
        for sidecar in ("", ".aux.xml", ".ovr"):
            Path(f"{published}{sidecar}").unlink(missing_ok=True)

    @staticmethod
    def place(source: Path, destination: Path) -> None:
        if not source.exists():
            raise Problem(f"{source} is gone. Delete its folder and run again, to make it anew.")
        destination.parent.mkdir(parents=True, exist_ok=True)
        try:
            os.link(source, destination)
        except OSError:
            Path(shutil.copy2(source, destination.with_name(f".{destination.name}"))).replace(destination)


def gather_warnings(work: Path, jobs: Iterable[Job]) -> list[str]:
    """Nobody reads a thousand logs."""
    found = []
    for job in jobs:
        log = work / job.folder / LOG
        lines = log.read_text(encoding="utf-8", errors="replace").splitlines() if log.exists() else []
        found += [f"{job.folder}: {line.split('WARNING:', 1)[1].strip()}" for line in lines if "WARNING:\t" in line]
    return list(dict.fromkeys(found))

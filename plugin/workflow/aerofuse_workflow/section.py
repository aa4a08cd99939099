"""Reads one mapping of the config file, and names the key in each complaint."""

from __future__ import annotations

import math
import re
import shlex
from collections.abc import Collection, Mapping
from datetime import date
from pathlib import Path
from typing import Any

from .dates import PERIODS
from .errors import Problem, choose_from
from .jobs import UserFile


def as_list(value: Any) -> list[Any]:
    return value if isinstance(value, list) else [value]


class Section:
    def __init__(self, entries: object, place: str, folder: Path) -> None:
        if not isinstance(entries, Mapping):
            raise Problem(f"'{place}' is {entries!r}, but must hold lines of the form 'key: value'.")
        self.entries: dict[str, Any] = {str(key): value for key, value in entries.items()}
        self.place, self.folder = place, folder

    def has(self, key: str) -> bool:
        return self.entries.get(key) is not None

    def name(self, key: str) -> str:
        return f"{self.place}.{key}" if self.place else key

    def problem(self, key: str, remedy: str) -> Problem:
        state = f"is '{self.entries[key]}'" if self.has(key) else "is missing"
        return Problem(f"'{self.name(key)}' {state}. {remedy}")

    def allow(self, keys: Collection[str]) -> None:
        for key in self.entries:
            if key not in keys:
                raise Problem(f"'{self.name(key)}' is not a known key. {choose_from(key, keys)}")

    def child(self, key: str) -> Section:
        return Section(self.entries[key] if self.has(key) else {}, self.name(key), self.folder)

    def child_or_file(self, key: str) -> Section:
        """A path or a list of paths is short for {file: …}."""
        if isinstance(self.entries.get(key), (str, list)):
            return Section({"file": self.entries[key]}, self.name(key), self.folder)
        return self.child(key)

    def own_names(self) -> list[str]:
        """Keys that the user chose, which become names of columns and files."""
        for key in self.entries:
            if not re.fullmatch(r"\w[\w.-]*", key):
                raise Problem(f"'{self.name(key)}' cannot be a name. Use letters, digits, '_', '.' and '-'.")
            if [other.lower() for other in self.entries].count(key.lower()) > 1:
                raise Problem(f"'{self.name(key)}' differs from another name only in letter case. Rename one.")
        return list(self.entries)

    def text(self, key: str, meaning: str) -> str:
        if not isinstance(self.entries.get(key), (str, int)) or not str(self.entries[key]).strip():
            raise self.problem(key, f"Give {meaning}.")
        return str(self.entries[key])

    def choices(self, key: str, known: Collection[str], default: list[str]) -> list[str]:
        chosen = [str(entry) for entry in as_list(self.entries[key])] if self.has(key) else default
        for entry in chosen or [""]:
            if entry not in known:
                raise self.problem(key, choose_from(entry, known))
        return list(dict.fromkeys(chosen))

    def choice(self, key: str, known: Collection[str], default: str = "") -> str:
        chosen = self.choices(key, known, [default])
        if len(chosen) > 1:
            raise self.problem(key, "Give only one.")
        return chosen[0]

    def number(self, key: str, default: float | None, lowest: float, highest: float = math.inf,
               whole: bool = False) -> float:
        value = self.entries[key] if self.has(key) else default
        try:
            number = float(str(value))  # YAML takes 1e-3 for a text.
        except ValueError:
            number = math.nan
        if not (math.isfinite(number) and lowest <= number <= highest and (number.is_integer() or not whole)):
            limits = (f" from {lowest:g}" if lowest > -1e9 else "") + (f" to {highest:g}" if highest < 1e9 else "")
            raise self.problem(key, f"Give a {'whole ' * whole}number{limits}.")
        return number

    def count(self, key: str, default: int | None, lowest: int = 1, highest: float = math.inf) -> int:
        return int(self.number(key, default, lowest, highest, whole=True))

    def day(self, key: str) -> date:
        try:
            return date.fromisoformat(str(self.entries.get(key)))
        except ValueError:
            raise self.problem(key, "Give a date as YYYY-MM-DD.") from None

    def period(self, key: str) -> str | int:
        value = self.entries[key] if self.has(key) else "all"
        if value not in PERIODS and not (type(value) is int and value > 0):
            raise self.problem(key, f"Give {', '.join(PERIODS)}, or a number of days.")
        return value if isinstance(value, int) else str(value)

    def options(self, key: str) -> list[str]:
        try:
            words = [word for entry in as_list(self.entries.get(key) or []) for word in shlex.split(str(entry))]
        except ValueError as error:
            raise self.problem(key, f"{error}.") from None
        if words and not words[0].startswith("-"):
            raise self.problem(key, "Give options as on the command line, such as --partition=short.")
        return words

    def path(self, text: str) -> Path:
        """A link keeps its own name, which may be its stack's."""
        path = self.folder / Path(text).expanduser()
        return path.resolve() if path.is_dir() else path.parent.resolve() / path.name

    def files(self, key: str) -> list[UserFile]:
        found = []
        for entry in as_list(self.entries.get(key) or None):
            if not isinstance(entry, str) or not entry.strip():
                raise self.problem(key, "Give a path.")
            text, bar, options = entry.partition("|")
            if not self.path(text).exists():
                raise Problem(f"'{self.name(key)}' names {self.path(text)}, which does not exist. Paths are relative "
                              "to the config file; a folder stands in for a pattern with '*'.")
            found.append(UserFile(self.path(text), bar + options))
        return found

    def file(self, key: str) -> UserFile:
        found = self.files(key)
        if len(found) > 1:
            raise self.problem(key, "Give one path.")
        return found[0]

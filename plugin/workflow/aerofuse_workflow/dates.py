"""Runs of days, and their division into periods."""

from __future__ import annotations

from dataclasses import dataclass
from datetime import date, timedelta
from itertools import groupby

PERIODS = ("all", "year", "quarter", "month")


@dataclass(frozen=True)
class Span:
    """Both ends are included."""

    first: date
    last: date

    def __len__(self) -> int:
        return max((self.last - self.first).days + 1, 0)

    def __and__(self, other: Span) -> Span:
        return Span(max(self.first, other.first), min(self.last, other.last))

    def days(self) -> list[date]:
        return [self.first + timedelta(offset) for offset in range(len(self))]

    def widened(self, days: int) -> Span:
        return Span(self.first - timedelta(days), self.last + timedelta(days))

    def divided(self, period: str | int) -> dict[str, Span]:
        """By label. `period` is one of PERIODS, or a number of days."""
        def label(day: date) -> str:
            if isinstance(period, int):
                return str(day - timedelta((day - self.first).days % period))
            return {"all": "all", "year": f"{day.year}", "quarter": f"{day.year}-Q{(day.month + 2) // 3}",
                    "month": f"{day.year}-{day.month:02}"}[period]

        runs = {name: list(days) for name, days in groupby(self.days(), label)}
        return {name: Span(days[0], days[-1]) for name, days in runs.items()}

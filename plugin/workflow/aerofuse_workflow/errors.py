"""Failures that the user can mend."""

from collections.abc import Iterable
from difflib import get_close_matches


class Problem(Exception):
    """Its message names the cause and the remedy."""


def choose_from(given: object, known: Iterable[str]) -> str:
    by_lower_case = {name.lower(): name for name in known}
    close = get_close_matches(str(given).lower(), by_lower_case, n=1, cutoff=0.7)
    guess = f"Did you mean '{by_lower_case[close[0]]}'? " if close else ""
    return f"{guess}Choose from: {', '.join(by_lower_case.values()) or 'none'}."

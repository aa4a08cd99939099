"""Compares the provider with the listing of its interface, or adds what is new to that listing.

Usage: interface.py check|add LISTING. Neither drops a line: what has been released must keep working.
"""

from __future__ import annotations

import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from provider import loaded_provider


def parameter_facts(parameter: Any) -> Iterator[str]:
    yield f"parameter {parameter.type()}"
    default = parameter.defaultValue()
    if default is not None and not parameter.isDestination():
        yield f"default {default:g}" if isinstance(default, float) else f"default {default}"
    elif not parameter.flags() & parameter.FlagOptional:
        yield "required"
    if parameter.type() == "enum":
        yield from (f"choice {choice}" for choice in parameter.options())


def facts(provider: Any) -> Iterator[str]:
    for algorithm in provider.algorithms():
        for parameter in algorithm.parameterDefinitions():
            yield from (f"{algorithm.id()} {parameter.name()} {fact}" for fact in parameter_facts(parameter))
        for output in algorithm.outputDefinitions():
            yield f"{algorithm.id()} {output.name()} output {output.type()}"


def breaks(listed: set[str], provided: set[str]) -> list[str]:
    """A parameter may become optional, but a listed algorithm may not come to require another."""
    algorithms = {line.split()[0] for line in listed}
    return [*(f"lost: {line}" for line in sorted(listed - provided) if not line.endswith(" required")),
            *(f"newly required: {line}" for line in sorted(provided - listed)
              if line.endswith(" required") and line.split()[0] in algorithms)]


def new_mandatory(listed: set[str], provider: Any) -> Iterator[str]:
    """The model designer rejects a saved step that lacks a parameter which is not optional, even one with a default."""
    algorithms = {line.split()[0] for line in listed}
    names = {tuple(line.split()[:2]) for line in listed}
    for algorithm in provider.algorithms():
        for parameter in algorithm.parameterDefinitions():
            if (algorithm.id() in algorithms and (algorithm.id(), parameter.name()) not in names
                    and not parameter.flags() & parameter.FlagOptional):
                yield f"new and not optional: {algorithm.id()} {parameter.name()}"


def main(command: str, listing: Path) -> int:
    listed = set(listing.read_text(encoding="utf-8").splitlines())
    with loaded_provider() as provider:
        provided = set(facts(provider))
        mandatory = list(new_mandatory(listed, provider))
    if broken := breaks(listed, provided) + mandatory:
        print("These changes would break users' scripts and graphical models:", *broken, sep="\n")
        return 1
    if command == "add":
        listing.write_text("".join(f"{line}\n" for line in sorted(provided)), encoding="utf-8")
    elif provided != listed:
        print(f"{listing.name} is out of date. Run './run docs interface' for:", *sorted(provided ^ listed), sep="\n")
        return 1
    return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1], Path(sys.argv[2])))

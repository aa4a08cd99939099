"""Writes a compile_commands.json with an entry for each source file, where a unity build has one for each group."""

from __future__ import annotations

import argparse
import json
import re
from pathlib import Path


def sources_of(compiled: Path) -> list[str]:
    if compiled.parent.name != "Unity":
        return [str(compiled)]
    return re.findall(r'^#include "(.+)"$', compiled.read_text(encoding="utf-8"), re.MULTILINE)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("build", type=Path, help="the folder of CMake's compile_commands.json")
    parser.add_argument("output", type=Path, help="the folder to write to")
    arguments = parser.parse_args()
    entries = [{**entry, "file": source, "command": entry["command"].replace(entry["file"], source)}
               for entry in json.loads((arguments.build / "compile_commands.json").read_text(encoding="utf-8"))
               for source in sources_of(Path(entry["file"]))]
    arguments.output.mkdir(exist_ok=True)
    (arguments.output / "compile_commands.json").write_text(json.dumps(entries, indent=1), encoding="utf-8")


if __name__ == "__main__":
    main()

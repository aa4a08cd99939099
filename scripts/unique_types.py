"""Fails where two of the C++ files given define one type, which no compiler sees and a linker silently merges."""

import re
import sys
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path


def types_in(path: Path) -> Iterator[str]:
    """Relies on clang-format, which indents no namespace and marks the end of each."""
    namespaces: list[str] = []
    for line in path.read_text().splitlines():
        if opened := re.fullmatch(r"namespace ?([\w:]*) \{", line):
            namespaces.append(opened[1])
        elif line.startswith("} // namespace"):
            namespaces.pop()
        elif (defined := re.match(r"(?:struct|class|enum class|enum) ([\w:]+)[^;]*\{", line)) and all(namespaces):
            yield "::".join([*namespaces, defined[1]])


def main(paths: list[str]) -> int:
    places = defaultdict(list)
    for path in paths:
        for name in types_in(Path(path)):
            places[name].append(path)
    repeated = {name: files for name, files in places.items() if len(files) > 1}
    for name, files in repeated.items():
        print(f"{name} is defined in {' and '.join(files)}. Rename one.")
    return 1 if repeated else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))

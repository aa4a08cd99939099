"""Checks that model files open in xarray as ArviZ expects, and that the manual given first names all they hold."""

from __future__ import annotations

import re
import sys
from pathlib import Path
from typing import Any

import netCDF4
import xarray


def check_posterior(path: str, group: str) -> None:
    with xarray.open_dataset(path, group=group) as posterior:
        assert {"chain", "draw"} <= set(posterior.coords), path
        for axis in ("chain", "draw"):
            assert posterior[axis].dtype.kind == "i" and list(posterior[axis]) == list(range(posterior.sizes[axis]))
        assert sorted(posterior.data_vars) == sorted(posterior.attrs["variable_order"].split()), path
        for name, values in posterior.data_vars.items():
            assert values.dims[:2] == ("chain", "draw") and set(values.dims) <= set(posterior.coords), (path, name)
            assert values.notnull().all(), (path, name)


def names_by_group(group: Any) -> dict[str, set[str]]:
    found = {group.path: {*group.ncattrs(), *group.variables, *group.dimensions, *group.groups}}
    for child in group.groups.values():
        found.update(names_by_group(child))
    return found


def main(manual: str, *paths: str) -> None:
    named = set(re.findall(r"`(\w+)`", Path(manual).read_text(encoding="utf-8")))
    for path in paths:
        # Closed before xarray opens it: netCDF 4.9.3 crashes on reopening any file with texts that is still open.
        with netCDF4.Dataset(path) as file:
            groups = names_by_group(file)
        for group, names in groups.items():
            unnamed = {re.sub(r"_\d+$", "_N", name) for name in names} - named
            assert not unnamed, f"{manual} does not name {sorted(unnamed)} of {path}"
            if group.endswith("/posterior"):
                check_posterior(path, group)
            else:
                xarray.load_dataset(path, group=group)


main(*sys.argv[1:])

"""Checks that model files open in xarray as ArviZ expects, and that the manual given first names all they hold."""

from __future__ import annotations

import re
import sys
from pathlib import Path
from typing import Any

import netCDF4
import xarray


def check_posterior(path: str, group: Any) -> None:
    with xarray.open_dataset(path, group=group.path) as posterior:
        assert {"chain", "draw"} <= set(posterior.coords), path
        for axis in ("chain", "draw"):
            assert posterior[axis].dtype.kind == "i" and list(posterior[axis]) == list(range(posterior.sizes[axis]))
        assert sorted(posterior.data_vars) == sorted(group.variable_order.split()), path
        for name, values in posterior.data_vars.items():
            assert values.dims[:2] == ("chain", "draw") and set(values.dims) <= set(posterior.coords), (path, name)
            assert values.notnull().all(), (path, name)


def names_in(path: str, group: Any) -> set[str]:
    if group.name == "posterior":
        check_posterior(path, group)
    else:
        xarray.load_dataset(path, group=group.path)
    names = {*group.ncattrs(), *group.variables, *group.dimensions, *group.groups}
    return names.union(*(names_in(path, child) for child in group.groups.values()))


def main(manual: str, *paths: str) -> None:
    named = set(re.findall(r"`(\w+)`", Path(manual).read_text(encoding="utf-8")))
    for path in paths:
        with netCDF4.Dataset(path) as file:
            unnamed = {re.sub(r"_\d+$", "_N", name) for name in names_in(path, file)} - named
        assert not unnamed, f"{manual} does not name {sorted(unnamed)} of {path}"


main(*sys.argv[1:])

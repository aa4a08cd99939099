"""Simulated networks of any size, and maps of them."""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path

from measure import Bench, Usage, process


@dataclass(frozen=True)
class Network:
    folder: Path

    @staticmethod
    def simulate(bench: Bench, sites: int, days: int, columns: int = 459, rows: int = 299) -> Network:
        network = Network(bench.folder / f"{sites}-sites-{days}-days")
        process("simulate", SITES=sites, DAYS=days, COLUMNS=columns, ROWS=rows, OUTPUT=network.folder)
        process("match", INPUT=network.folder / "monitors.gpkg", GRIDS=network.grids, OUTPUT=network.matchups)
        return network

    @property
    def grids(self) -> list[Path]:
        return [self.folder / f"{name}.tif" for name in ("cmaq", "aod", "elevation")]

    @property
    def truth(self) -> Path:
        """It has the columns and rows that were asked for, where the chemical model has coarser cells."""
        return self.folder / "truth.tif"

    @property
    def matchups(self) -> Path:
        return self.folder / "matchups.csv"

    def model(self, name: str) -> Path:
        return self.folder / f"{name}.nc"

    def fit(self, algorithm: str, name: str, source: str = "cmaq", **parameters: object) -> Usage:
        return process(algorithm, INPUT=self.matchups, SOURCE_FIELDS=source, COVARIATE_FIELDS="elevation",
                       OUTPUT=self.model(name), **parameters)

    def predict(self, name: str, **parameters: object) -> Usage:
        return process("predictgrid", MODEL=self.model(name), GRIDS=self.grids, OUTPUT=self.folder / "mean.tif",
                       OUTPUT_SD=self.folder / "sd.tif", **parameters)

"""Turns a config into jobs, and says which of their results are published under which names."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import product

from .config import MAP_OUTPUTS, Analysis, Config, Prediction, Source, Validation
from .dates import Span
from .errors import Problem
from .jobs import Job, Result, UserFile
from .parameters import Algorithms, Parameters

# The columns of the matchups, whatever the monitors' own were called.
FIELDS: Parameters = {"SITE_FIELD": "site", "DATE_FIELD": "date", "VALUE_FIELD": "value", "X_FIELD": "lon",
                      "Y_FIELD": "lat"}


@dataclass(frozen=True)
class Part:
    """The days and the area that one fit of each model stands for."""

    period: str
    span: Span
    region: str | None

    @property
    def label(self) -> str:
        return self.period if self.region is None else self.period + "_" + re.sub(r"[^\w.-]+", "_", self.region)


class Plan:
    def __init__(self, config: Config, algorithms: Algorithms, region_names: list[str], build: str) -> None:
        self.config, self.algorithms, self.build = config, algorithms, build
        self.jobs: list[Job] = []
        self.published: dict[str, dict[str, Result]] = defaultdict(dict)  # By goal and path.
        fitting = config.fitting
        self.regions = {"file": fitting.regions, "field": fitting.region_field} if fitting.regions else None
        self.periods = config.span.divided(fitting.period)
        self.parts = [Part(period, span, region) for period, span in self.periods.items()
                      for region in list[str | None](region_names) or [None]]
        if len({part.label.lower() for part in self.parts}) < len(self.parts):
            raise Problem("Two of 'fit.regions' differ only in letter case or punctuation. Rename one.")

        self.stacks = {name: self.add_stack(name, source) for name, source in config.grids.items()}
        self.matchups = self.add_matchups(config.monitors)
        if config.screening is not None:
            self.add_screening(config.screening)
        self.checks: list[Job] = []  # Maps that cannot be made stop the workflow before it fits.
        cells = self.add_cells(config.prediction) if config.prediction else None
        self.models: dict[tuple[Part, str], Result] = {}
        for part, name in product(self.parts, config.models):
            self.add_fit(part, name)
        if config.validation:
            self.add_validations(config.validation)
        if config.prediction and cells:
            if config.prediction.maps:
                self.add_maps(config.prediction, cells)
            if config.prediction.applicability:
                self.add_applicability(config.prediction, cells)
        for name, analysis in config.analyses.items():
            self.add_analysis(name, analysis)

    def add(self, rule: str, label: str, step: str, after: Iterable[Job] = (), **settings: object) -> Job:
        self.jobs.append(Job(self.build, rule, label, step, settings, after))
        return self.jobs[-1]

    def add_algorithm(self, rule: str, label: str, algorithm: str, parameters: Parameters) -> Job:
        return self.add(rule, label, "algorithm.run", algorithm=algorithm, parameters=parameters,
                        threaded="THREADS" in self.algorithms[algorithm])

    def add_stack(self, name: str, source: Source) -> Result | UserFile:
        pieces = list[Result | UserFile](source.files)
        if source.imported:
            periods = self.config.span.divided(source.period)
            pieces = []
            for label, span in periods.items():
                # The outer ends stay open: margins, and models that look back, read days beyond the maps'.
                dates: Parameters = {"START": span.first} if span.first > self.config.span.first else {}
                dates |= {"END": span.last} if span.last < self.config.span.last else {}
                parameters = source.parameters | dates | {"INPUT": source.files, "NAME": name, "OUTPUT": "stack.tif"}
                pieces.append(self.add_algorithm("ingest", f"{name}_{label}", "importgrid", parameters)
                              .result("stack.tif"))
        if len(pieces) == 1:
            return pieces[0]
        return self.add("ingest", name, "stacks.join", name=name, files=pieces).result("stack.vrt")

    def add_matchups(self, source: Source) -> Result:
        table: Parameters = {**source.parameters, "INPUT": source.files}
        if source.imported:
            job = self.add_algorithm("ingest", "monitors", "importmonitors", {**table, "OUTPUT": "monitors.gpkg"})
            table = {"INPUT": job.result("monitors.gpkg")}
        matching = self.config.matching
        job = self.add("match", "all", "training.match", parameters=table | matching.parameters, grids=self.stacks,
                       categories=matching.categories)
        self.published["models"]["matchups.csv"] = job.result("matchups.csv")
        return job.result("matchups.csv")

    def add_screening(self, parameters: Parameters) -> None:
        outputs = {"OUTPUT": "readings.csv", "OUTPUT_SITES": "sites.gpkg", "OUTPUT_REPORT": "report.html"}
        job = self.add_algorithm("screen", "all", "screenmonitors",
                                 {**parameters, **FIELDS, "INPUT": self.matchups, **outputs})
        self.published["screening"] = {f"screening/{name}": job.result(name) for name in outputs.values()}

    def add_cells(self, prediction: Prediction) -> Result:
        sources = [self.stacks[name] for name in self.config.grids_of(self.config.mapped, "SOURCE_FIELDS")]
        target = prediction.target | {"SOURCES": sources}
        if prediction.reference_grid:
            target["REFERENCE"] = self.stacks[prediction.reference_grid]
        cells = self.add("grid", "all", "cells.make", regions=self.regions, target=target).result("cells.tif")
        self.checks.append(self.add("check", "disk", "cells.require_room", cells=cells,
                                    bands=len(self.config.axis.labels(self.config.span)) * len(prediction.maps)))
        self.published["cells"]["cells.tif"] = cells
        return cells

    def add_fit(self, part: Part, name: str) -> None:
        model, fitting = self.config.models[name], self.config.fitting
        known = self.algorithms[model.algorithm]
        parameters: Parameters = {**model.parameters, "NAME": name, "OUTPUT": "model.nc"}
        label = f"{name}_{part.label}"
        if "GRIDS" in known:
            parameters["GRIDS"] = list(self.stacks.values())
        if model.members:
            parameters["MODELS"] = [self.models[part, member] for member in model.members]
            job = self.add_algorithm("fit", label, model.algorithm, parameters)
        else:
            training = self.config.axis.widened(part.span, fitting.margin_days)
            rows = {"matchups": self.matchups, "days": [training.first, training.last],
                    "own_days": [part.span.first, part.span.last],
                    "step": self.config.axis.step, "start": self.config.span.first,
                    "region": self.regions and {**self.regions, "name": part.region, "margin_km": fitting.margin_km}}
            job = self.add("fit", label, "training.fit", self.checks, rows=rows, algorithm=model.algorithm,
                           parameters=parameters | FIELDS, threaded="THREADS" in known)
        self.models[part, name] = self.published["models"][f"models/{part.label}/{name}.nc"] = job.result("model.nc")

    def add_validations(self, validation: Validation) -> None:
        outputs = {"OUTPUT": "held_out.gpkg", "OUTPUT_SCORES": "scores.csv", "OUTPUT_REPORT": "report.html"}
        by_role = {"GROUP_FIELD": "fit_role"} if len(self.parts) > 1 else {}
        tables = []
        for part in self.parts:
            shared = validation.parameters | {"MODELS": [self.models[part, name] for name in validation.models]}
            folds = [self.add_algorithm("fold", f"{part.label}_{number}", "crossvalidate",
                                        {**shared, "PART": f"{number},{validation.jobs}", "OUTPUT": "held_out.csv",
                                         "OUTPUT_PART": "part.nc"}).result("part.nc")
                     for number in range(1, validation.jobs + 1)]
            job = self.add_algorithm("score", part.label, "crossvalidate",
                                     {**by_role, **shared, "PART_FILES": folds, **outputs})
            self.published["scores"] |= {f"validation/{part.label}/{name}": job.result(name)
                                         for name in outputs.values()}
            tables.append([part.period, part.region or "all", job.result("scores.csv")])
        job = self.add("gather", "scores", "scores.gather", tables=tables)
        self.published["scores"]["scores.csv"] = job.result("scores.csv")

    def add_maps(self, prediction: Prediction, cells: Result) -> None:
        axis = self.config.axis
        for label, span in self.config.span.divided(prediction.file_period).items():
            runs = [{"bands": axis.labels(days), "tiles": self.add_tiles(prediction, cells, period, days)}
                    for period in self.periods.values()
                    for days in (period & span).divided(prediction.days_per_job).values() if axis.labels(days)]
            for figure in prediction.maps if runs else []:
                self.add_mosaic(prediction, cells, figure, label, runs, is_whole=span == self.config.span)

    def add_mosaic(self, prediction: Prediction, cells: Result, figure: str, label: str, runs: object,
                   is_whole: bool) -> None:
        name = figure if label == "all" else f"{figure}_{label}"
        job = self.add("mosaic", name, "mosaic.write", cells=cells, figure=figure, runs=runs, is_whole=is_whole,
                       cloud_optimized=prediction.cloud_optimized)
        self.published["maps"][f"maps/{name}.tif"] = job.result("map.tif")

    def inputs_of(self, period: Span) -> Parameters:
        """Every job is given the whole stacks, so a model finds the earlier days that it reads."""
        starts = self.config.axis.first_days(period)
        return {"GRIDS": list(self.stacks.values()), "START": starts[0], "END": starts[-1]}

    def mapped_models(self, period: Span) -> list[Result]:
        """In the order of the regions."""
        return [self.models[part, self.config.mapped] for part in self.parts if part.span == period]

    def add_tiles(self, prediction: Prediction, cells: Result, period: Span, days: Span) -> list[Result]:
        axis = self.config.axis
        count = len(axis.labels(days))
        parameters = prediction.parameters | self.inputs_of(period) | {
            "BANDS": f"{len(axis.labels(Span(period.first, days.last))) - count},{count}"}
        models = self.mapped_models(period)
        across, down = prediction.tiles
        return [self.add("predict", f"{days.first}_{column}_{row}", "tiles.predict", self.checks, cells=cells,
                         tile=[column, row], tiles=prediction.tiles, models=models, parameters=parameters,
                         outputs={figure: MAP_OUTPUTS[figure] for figure in ["mean", *prediction.maps]})
                .result("pieces.json") for row, column in product(range(down), range(across))]

    def add_applicability(self, prediction: Prediction, cells: Result) -> None:
        """It is one band for each fit, and so quick that it needs no tiles."""
        mask = {name: value for name, value in prediction.parameters.items() if name == "MASK"}
        for label, period in self.periods.items():
            job = self.add("predict", f"applicability_{label}", "tiles.predict", self.checks, cells=cells, tile=[0, 0],
                           tiles=[1, 1], models=self.mapped_models(period), parameters=mask | self.inputs_of(period),
                           outputs={"applicability": "OUTPUT_APPLICABILITY"})
            runs = [{"bands": [""], "tiles": [job.result("pieces.json")]}]
            self.add_mosaic(prediction, cells, "applicability", label, runs, is_whole=False)

    def add_analysis(self, name: str, analysis: Analysis) -> None:
        reference = {"REFERENCE": self.stacks[analysis.reference_grid]} if analysis.reference_grid else {}
        for part in self.parts:
            job = self.add_algorithm("analyse", f"{name}_{part.label}", analysis.algorithm,
                                     {**analysis.parameters, **reference, **self.inputs_of(part.span),
                                      "MODEL": self.models[part, analysis.model], **analysis.outputs})
            self.published["analyses"] |= {f"analyses/{name}/{part.label}/{file}": job.result(file)
                                           for file in analysis.outputs.values()}

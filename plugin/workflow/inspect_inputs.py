"""Prints as JSON what only QGIS's own Python can tell the planner: `algorithms`, or `regions FILE FIELD`."""

import importlib
import json
import sys
from typing import Any

from aerofuse_workflow.errors import Problem
from aerofuse_workflow.qgis import PLUGIN


def describe(parameter: Any) -> dict[str, Any]:
    facts = {"type": parameter.type(), "output": parameter.isDestination(), "default": None,
             "required": not parameter.flags() & parameter.FlagOptional and parameter.defaultValue() is None}
    if parameter.type() == "enum":
        facts["choices"] = parameter.options()
    if parameter.type() == "number":
        facts.update(lowest=parameter.minimum(), highest=parameter.maximum(), default=parameter.defaultValue(),
                     whole=parameter.dataType() == parameter.Integer)
    return facts


def algorithms() -> dict[str, Any]:
    from qgis.core import QgsApplication
    application = QgsApplication([], False)
    application.initQgis()
    sys.path.insert(0, str(PLUGIN.parent))
    plugin = importlib.import_module(PLUGIN.name).classFactory(None)
    plugin.initProcessing()
    provider = application.processingRegistry().providerById("aerofuse")
    if provider is None:
        sys.exit(f"QGIS cannot load the plugin in {PLUGIN}.")
    found = {algorithm.name(): {each.name(): describe(each) for each in algorithm.parameterDefinitions()}
             for algorithm in provider.algorithms()}
    plugin.unload()
    application.exitQgis()
    return found


def regions(file: str, field: str) -> list[str]:
    from aerofuse_workflow.steps.regions import read_regions
    return list(read_regions(file, field))


if __name__ == "__main__":
    try:
        print(json.dumps({"answer": algorithms() if sys.argv[1] == "algorithms" else regions(*sys.argv[2:])}))
    except Problem as problem:
        print(json.dumps({"problem": str(problem)}))

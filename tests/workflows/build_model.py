"""Saves, at the path given, a graphical model that links every kind of output to its kind of input."""

import sys

from qgis.core import (QgsApplication, QgsProcessingModelAlgorithm, QgsProcessingModelChildAlgorithm,
                       QgsProcessingModelChildParameterSource as Source, QgsProcessingModelOutput)

import aerofuse

application = QgsApplication([], True)
application.initQgis()
plugin = aerofuse.classFactory(None)
plugin.initProcessing()
model = QgsProcessingModelAlgorithm("workflow", "tests")


def add(name, algorithm, output=None, **parameters):
    """A list holds links, as 'child.OUTPUT'; anything else is a fixed value."""
    child = QgsProcessingModelChildAlgorithm(f"aerofuse:{algorithm}")
    child.setChildId(name)
    for definition in child.algorithm().parameterDefinitions():
        if definition.defaultValue() is not None and not definition.isDestination():
            parameters.setdefault(definition.name(), definition.defaultValue())
    for key, value in parameters.items():
        links = isinstance(value, list)
        child.addParameterSources(key, [Source.fromChildOutput(*link.split(".")) for link in value] if links
                                  else [Source.fromStaticValue(value)])
    if output:
        result = QgsProcessingModelOutput(output)
        result.setChildId(name)
        result.setChildOutputName("OUTPUT")
        child.setModelOutputs({output: result})
    model.addChildAlgorithm(child)


grids = ["data.OUTPUT_CMAQ", "data.OUTPUT_AOD"]
short = {"CHAINS": 1, "WARMUP": 60, "DRAWS": 60}
add("data", "simulate", DAYS=6)
add("match", "match", INPUT=["data.OUTPUT_MONITORS"], GRIDS=grids)
add("cmaq", "fitdownscaler", INPUT=["match.OUTPUT"], SOURCE_FIELDS="cmaq", **short)
add("aod", "fitdownscaler", INPUT=["match.OUTPUT"], SOURCE_FIELDS="aod", **short)
add("ensemble", "fitensemble", MODELS=["cmaq.OUTPUT", "aod.OUTPUT"], **short)
add("check", "crossvalidate", "held_out", MODELS=["ensemble.OUTPUT"], FOLDS=2)
add("map", "predictgrid", "mean", MODEL=["ensemble.OUTPUT"], GRIDS=grids)
model.updateDestinationParameters()
valid, problems = model.validate()
assert valid, problems
assert model.toFile(sys.argv[1])
del model
plugin.unload()
application.exitQgis()

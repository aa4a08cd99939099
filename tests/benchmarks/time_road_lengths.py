"""Times road lengths around sites in one QGIS session, so that start-up counts for neither side, and prints JSON.

Arguments: the sites, the roads, the radii (comma-separated) and a scratch folder.
"""

import importlib
import json
import sys
import time
from pathlib import Path
from typing import Any

from qgis.analysis import QgsNativeAlgorithms
from qgis.core import QgsApplication, QgsProcessingContext, QgsProcessingFeedback, QgsVectorLayer


def run(algorithm: str, **parameters: object) -> None:
    instance = QgsApplication.processingRegistry().createAlgorithmById(algorithm)
    _, succeeded = instance.run(parameters, QgsProcessingContext(), QgsProcessingFeedback(), catchExceptions=False)
    if not succeeded:
        raise RuntimeError(f"{algorithm} failed")


def total(path: Path, field: str) -> float:
    return float(sum(feature[field] for feature in QgsVectorLayer(str(path)).getFeatures()))


def measure(sites: str, roads: str, radii: list[str], folder: Path) -> dict[str, Any]:
    started = time.perf_counter()
    for radius in radii:
        discs = str(folder / f"discs_{radius}.gpkg")
        run("native:buffer", INPUT=sites, DISTANCE=float(radius), OUTPUT=discs)
        run("native:sumlinelengths", POLYGONS=discs, LINES=roads, OUTPUT=str(folder / f"peer_{radius}.gpkg"))
    between = time.perf_counter()
    run("aerofuse:buffercovariates", INPUT=sites, FEATURES=roads, STATISTIC="length", RADII=",".join(radii),
        NAME="road", OUTPUT=str(folder / "own.gpkg"))
    return {"peer_seconds": between - started, "own_seconds": time.perf_counter() - between,
            "peer_metres": total(folder / f"peer_{radii[-1]}.gpkg", "LENGTH"),
            "own_metres": total(folder / "own.gpkg", f"road_{radii[-1]}")}


def main() -> None:
    application = QgsApplication([], False)
    application.initQgis()
    native = QgsNativeAlgorithms()
    application.processingRegistry().addProvider(native)
    plugin = importlib.import_module("aerofuse").classFactory(None)
    plugin.initProcessing()
    print(json.dumps(measure(sys.argv[1], sys.argv[2], sys.argv[3].split(","), Path(sys.argv[4]))))
    plugin.unload()
    application.exitQgis()


if __name__ == "__main__":
    main()

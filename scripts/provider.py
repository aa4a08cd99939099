"""Loads the built plugin into standalone PyQGIS. Its folder's parent must be on PYTHONPATH."""

import importlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from qgis.core import QgsApplication, QgsProcessingContext, QgsProcessingFeedback


@contextmanager
def loaded_provider() -> Iterator[Any]:
    application = QgsApplication([], True)
    application.initQgis()
    plugin = importlib.import_module("aerofuse").classFactory(None)
    plugin.initProcessing()
    yield application.processingRegistry().providerById("aerofuse")
    plugin.unload()
    application.exitQgis()


def run_algorithm(provider: Any, name: str, **parameters: object) -> dict[str, Any]:
    """Takes paths as they are, and raises where the run fails."""
    def plain(value: object) -> object:
        return [plain(each) for each in value] if isinstance(value, list) else \
            str(value) if isinstance(value, Path) else value

    given = {key: plain(value) for key, value in parameters.items()}
    results, _ = provider.algorithm(name).run(given, QgsProcessingContext(), QgsProcessingFeedback(False), {}, False)
    return dict(results)

"""Loads the built plugin into standalone PyQGIS. Its folder's parent must be on PYTHONPATH."""

import importlib
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from qgis.core import QgsApplication


@contextmanager
def loaded_provider() -> Iterator[Any]:
    application = QgsApplication([], True)
    application.initQgis()
    plugin = importlib.import_module("aerofuse").classFactory(None)
    plugin.initProcessing()
    yield application.processingRegistry().providerById("aerofuse")
    plugin.unload()
    application.exitQgis()

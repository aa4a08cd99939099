"""Loads Aerofuse's C++ library, because qgis_process starts only Python plugins."""

from __future__ import annotations

import ctypes
import json
import sys
from pathlib import Path

from qgis.core import Qgis, QgsMessageLog
from qgis.gui import QgisInterface

REBUILD = "Run './run build' in Aerofuse's source folder on this machine, and use the plugin that it builds."


def open_library() -> ctypes.CDLL:
    """Raises OSError rather than load a library built for another QGIS, which would crash this one."""
    folder = Path(__file__).resolve().parent
    try:
        stamp = json.loads((folder / "build_stamp.json").read_text(encoding="utf-8"))
        built_for, library = stamp["qgis"], folder / stamp["library"]
    except (OSError, ValueError, KeyError, TypeError) as error:
        raise OSError("its build_stamp.json is absent or damaged") from error
    running = Qgis.version().split("-")[0]
    if built_for != running:
        raise OSError(f"it was built for QGIS {built_for}, and this is QGIS {running}")
    return ctypes.CDLL(str(library))


class Plugin:
    """The calls that QGIS makes of a plugin. Without a desktop, `iface` is None."""

    def __init__(self, iface: QgisInterface | None) -> None:
        self.iface = iface
        self.library: ctypes.CDLL | None = None

    def initProcessing(self) -> None:
        try:
            self.library = self.library or open_library()
            self.library.aerofuseRegister.restype = ctypes.c_bool
            if not self.library.aerofuseRegister():
                raise OSError("QGIS refused its provider")
        except OSError as error:
            self.report(f"Aerofuse cannot start: {error}. {REBUILD}")

    def initGui(self) -> None:
        self.initProcessing()

    def unload(self) -> None:
        if self.library is not None:
            self.library.aerofuseUnregister()

    def report(self, message: str) -> None:
        QgsMessageLog.logMessage(message, "Aerofuse", Qgis.Critical)
        if self.iface is None:
            print(message, file=sys.stderr, flush=True)
        else:
            self.iface.messageBar().pushCritical("Aerofuse", message)


def classFactory(iface: QgisInterface | None) -> Plugin:
    return Plugin(iface)

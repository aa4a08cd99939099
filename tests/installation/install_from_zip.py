"""Gives the ZIP file in the desktop's folder to QGIS's own installer, and copies the resulting profile there."""

import shutil
from pathlib import Path
from typing import Any

import pyplugin_installer
from qgis.core import QgsApplication, QgsSettings
from qgis.utils import iface


def main(desktop: Any) -> None:
    registry = QgsApplication.processingRegistry()
    assert registry.providerById("aerofuse") is None
    QgsSettings().remove("PythonPlugins/aerofuse")
    [package] = desktop.folder.glob("*.zip")
    # The second time, the installer writes over a library that is loaded.
    for asks_for_restart in (False, True):
        pyplugin_installer.instance().installFromZipFile(str(package))
        desktop.run("simulate", {"DAYS": 2, "OUTPUT": str(desktop.folder / "simulated")})
        assert any("Restart QGIS" in item.text() for item in iface.messageBar().items()) == asks_for_restart
    QgsSettings().sync()
    shutil.copytree(Path(QgsApplication.qgisSettingsDirPath()), desktop.folder / "profiles" / "default")

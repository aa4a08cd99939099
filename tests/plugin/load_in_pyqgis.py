"""Takes the plugin through its life cycle in standalone PyQGIS, and checks that every icon draws."""

from qgis.core import QgsApplication

import aerofuse

application = QgsApplication([], True)
application.initQgis()
registry = application.processingRegistry()

plugin = aerofuse.classFactory(None)
plugin.initProcessing()
plugin.initGui()
assert [provider.id() for provider in registry.providers()] == ["aerofuse"]

provider = registry.providerById("aerofuse")
assert provider.algorithms()
for item in [provider, *provider.algorithms()]:
    image = item.icon().pixmap(24, 24).toImage()
    assert any(image.pixelColor(x, 12).alpha() for x in range(image.width())), item.svgIconPath()

plugin.unload()
assert registry.algorithmById("aerofuse:simulate") is None
plugin.initProcessing()
assert registry.algorithmById("aerofuse:simulate") is not None
plugin.unload()
application.exitQgis()

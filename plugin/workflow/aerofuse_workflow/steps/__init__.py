"""What jobs do. A step is called in its job's folder, with QGIS and the job's settings, and prints its log."""

from osgeo import gdal, ogr, osr

for library in (gdal, ogr, osr):
    library.UseExceptions()
gdal.SetCacheMax(64 * 2**20)

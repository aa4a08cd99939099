"""Plans the jobs of the workflow. This level needs only the standard library; `steps` needs GDAL and NumPy."""

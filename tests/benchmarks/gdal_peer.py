"""Times GDAL alone on a prediction's files: reading its inputs and writing its outputs, on one thread.

Usage: gdal_peer.py OUTPUTS INPUTS, each a list of paths that are joined as in PATH. It prints the seconds, and the
bytes that it wrote. It runs apart from the benchmarks, whose memory would otherwise count as that of later jobs.
"""

import importlib
import os
import sys
import time
from pathlib import Path

OPTIONS = ["TILED=YES", "COMPRESS=DEFLATE", "PREDICTOR=3", "INTERLEAVE=BAND"]


def main(outputs: list[str], inputs: list[str]) -> None:
    gdal = importlib.import_module("osgeo.gdal")
    gdal.UseExceptions()
    started = time.perf_counter()
    for path in inputs:
        gdal.Open(path).ReadRaster()
    seconds = time.perf_counter() - started
    size = 0
    for path in outputs:
        in_memory = gdal.GetDriverByName("MEM").CreateCopy("", gdal.Open(path))
        copy = Path(path).with_suffix(".peer.tif")
        started = time.perf_counter()
        gdal.GetDriverByName("GTiff").CreateCopy(str(copy), in_memory, options=OPTIONS)
        seconds += time.perf_counter() - started
        size += copy.stat().st_size
    print(seconds, size)


if __name__ == "__main__":
    main(*(paths.split(os.pathsep) for paths in sys.argv[1:]))

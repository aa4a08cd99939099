#!/usr/bin/env bash
# Usage: simulate_and_fuse.sh FOLDER
# Runs simulate and fuse in FOLDER with whichever Aerofuse qgis_process finds, and prints the results' checksums.
set -euo pipefail

program=$(command -v qgis_process)
[[ ! -x $program.bin ]] || program=$program.bin
# QGIS's Python takes its library from the first python3 on PATH, which must be the one installed with QGIS.
export PATH=${program%/*}:$PATH QT_QPA_PLATFORM=offscreen
mkdir -p "$1"
cd "$1"
"$program" run aerofuse:simulate -- SITES=30 DAYS=6 COLUMNS=21 ROWS=21 OUTPUT="$PWD" >&2
"$program" run aerofuse:fuse -- INPUT="$PWD/monitors.gpkg" SOURCES="$PWD/cmaq.tif" SOURCES=aod.tif \
    FOLDS=2 CHAINS=1 WARMUP=30 DRAWS=30 LEVEL=0.9 THRESHOLD=12.5 CELL_SIZE=6000.5 \
    OUTPUT="$PWD/mean.tif" OUTPUT_UPPER=upper.tif OUTPUT_EXCEEDANCE=exceedance.tif OUTPUT_SCORES="$PWD/scores.csv" \
    OUTPUT_MODEL="$PWD/model.nc" OUTPUT_REPORT="$PWD/report.html" >&2
sha256sum truth.tif mean.tif upper.tif exceedance.tif scores.csv

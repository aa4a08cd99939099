# shellcheck shell=bash
# The main job from end to end, on simulated data whose truth is known. Sourced by ./run.

demo() {
    local data=${build_dir:?}/demo/data maps=$build_dir/demo/maps
    local process=${root:?}/scripts/qgis_process.sh
    "$process" run aerofuse:simulate -- OUTPUT="$data"
    "$process" run aerofuse:fuse -- \
        INPUT="$data/monitors.gpkg" SOURCES="$data/cmaq.tif" SOURCES="$data/aod.tif" \
        COVARIATES="$data/elevation.tif" \
        OUTPUT="$maps/mean.tif" OUTPUT_SD="$maps/sd.tif" OUTPUT_LOWER="$maps/lower.tif" \
        OUTPUT_UPPER="$maps/upper.tif" OUTPUT_MODEL="$maps/model.nc"
    "${python:?}" "$root/scripts/demo_report.py" "$data" "$maps"
}

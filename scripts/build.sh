# shellcheck shell=bash
# Configures and builds with CMake and Ninja. Sourced by ./run.

build_dir=${root:?}/build

# One job per processor, as far as memory allows: a compiler or linter can take 1.5 GB.
job_count() {
    local jobs kilobytes file limit
    jobs=$(nproc)
    kilobytes=$(awk '/^MemAvailable:/ { print $2 }' /proc/meminfo)
    for file in /sys/fs/cgroup/memory.max /sys/fs/cgroup/memory/memory.limit_in_bytes; do
        limit=$(cat "$file" 2>/dev/null) || continue
        if [[ $limit =~ ^[0-9]+$ ]] && ((limit / 1024 < kilobytes)); then
            kilobytes=$((limit / 1024))
        fi
    done
    local affordable=$((kilobytes / 1500000))
    ((affordable >= jobs)) || jobs=$affordable
    echo "${AEROFUSE_JOBS:-$((jobs > 0 ? jobs : 1))}"
}

# A checksum of the headers that state the versions of QGIS and GDAL.
library_versions() {
    local folder
    sed -nE 's/^(QGIS|GDAL)_INCLUDE_DIR:PATH=//p' "$build_dir/CMakeCache.txt" | while read -r folder; do
        cat "$folder/qgsconfig.h" "$folder/gdal_version.h" 2>/dev/null || true
    done | cksum
}

build() {
    local versions=$build_dir/library_versions
    # Upgraded packages keep the dates on which they were made, so Ninja may take them for old.
    if [[ -f $versions && -f $build_dir/build.ninja && $(library_versions) != "$(<"$versions")" ]]; then
        echo "QGIS or GDAL has changed, so everything is built again."
        ninja -C "$build_dir" -t clean >/dev/null
        cmake -S "$root" -B "$build_dir" --log-level=WARNING
    fi
    if [[ ! -f $build_dir/build.ninja || -n ${AEROFUSE_WERROR:-} ]]; then
        cmake -S "$root" -B "$build_dir" -G Ninja --log-level=WARNING -DAEROFUSE_WERROR="${AEROFUSE_WERROR:-OFF}"
    fi
    library_versions >"$versions.$$" && mv "$versions.$$" "$versions"
    cmake --build "$build_dir" --parallel "$(job_count)" --target "$@"
}

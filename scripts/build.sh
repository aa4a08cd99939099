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

build() {
    if [[ ! -f $build_dir/build.ninja || -n ${AEROFUSE_WERROR:-} ]]; then
        cmake -S "$root" -B "$build_dir" -G Ninja --log-level=WARNING -DAEROFUSE_WERROR="${AEROFUSE_WERROR:-OFF}"
    fi
    cmake --build "$build_dir" --parallel "$(job_count)" --target "$@"
}

# shellcheck shell=bash
# The commands that use conda-forge: its QGIS, the conda package, and tools that Debian lacks. Sourced by ./run.

conda_packages=(qgis=3.44 cxx-compiler cmake ninja eigen=3.4 cgal-cpp libboost-headers suitesparse openblas libgl-devel
    icu 'sqlite>=3.40' 'libxgboost=*=cpu*' markdown-it-py scipy xarray netcdf4 pyhdf)
conda_channel=${build_dir:?}/channel

# need_conda PREFIX PROGRAM PACKAGE...: makes an environment of these packages, unless it has the program already.
need_conda() {
    local prefix=$1 program=$2
    shift 2
    need_micromamba "$program"
    [[ -x $prefix/bin/$program ]] ||
        micromamba create --yes --prefix "$prefix" --override-channels --channel conda-forge "$@"
}

# conda_tool NAME ARGS...: runs the program of that name, from the package of that name.
conda_tool() {
    local prefix=$build_dir/tools/$1
    need_conda "$prefix" "$1" "$1"
    "$prefix/bin/$1" "${@:2}"
}

test_on_conda() {
    local folder=$build_dir/conda
    local prefix=${AEROFUSE_CONDA_PREFIX:-$folder/environment}
    need_conda "$prefix" qgis_process "${conda_packages[@]}"

    # The environment would let PROJ download datum grids, and results would depend on the network.
    local inside=(micromamba run --prefix "$prefix" env PROJ_NETWORK=OFF)
    "${inside[@]}" cmake -S "${root:?}" -B "$folder" -G Ninja --log-level=WARNING -DCMAKE_PREFIX_PATH="$prefix" \
        -DAEROFUSE_WERROR="${AEROFUSE_WERROR:-OFF}"
    "${inside[@]}" cmake --build "$folder" --parallel "$(job_count)"
    "${inside[@]}" ctest --test-dir "$folder" --parallel 2 --output-on-failure --no-tests=error "$@"
}

# The arguments go to rattler-build.
package_for_conda() {
    if [[ $conda_channel == *[[:space:]]* ]]; then
        echo "Conda's compilers cannot work in '$conda_channel'. Move the source to a path without spaces." >&2
        return 1
    fi
    # Without a build id the paths are the same each time, so ccache knows the files that have not changed.
    AEROFUSE_JOBS=$(job_count) CCACHE_DIR=${CCACHE_DIR:-${XDG_CACHE_HOME:-$HOME/.cache}/ccache} \
        conda_tool rattler-build build --recipe "$root/conda" --channel conda-forge --output-dir "$conda_channel" \
        --no-build-id "$@"
    echo "The conda package is in $conda_channel. To install it with QGIS:"
    echo "  micromamba create -n aerofuse -c $conda_channel -c conda-forge aerofuse"
    echo "  micromamba run -n aerofuse qgis_process plugins enable aerofuse"
}

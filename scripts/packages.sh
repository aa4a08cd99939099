# shellcheck shell=bash disable=SC2034
# The packages that each command needs, and their installation. Sourced by ./run.

build_packages=(g++ cmake ninja-build ccache qgis qgis-providers python3-qgis libqgis-dev qtbase5-dev libqt5svg5-dev
    libgdal-dev libgeos-dev libicu-dev libeigen3-dev libcgal-dev libboost-dev libopenblas-dev
    libsuitesparse-dev libxgboost-dev python3-markdown-it)
script_packages=(gdal-bin python3-gdal python3-numpy)
test_packages=(r-base-core r-cran-posterior python3-xarray python3-netcdf4 python3-hdf4 xvfb xauth dpkg-dev locales
    snakemake python3-pandas python3-scipy r-cran-jsonlite)
# These start system services, so only CI installs them. The test that needs them is skipped elsewhere.
slurm_packages=(slurmctld slurmd slurm-client munge)
fuzz_packages=(clang libclang-rt-dev pkgconf)
windows_packages=(g++-mingw-w64-x86-64-posix wine wine64 cmake ninja-build ccache bzip2 xz-utils libeigen3-dev
    libcgal-dev libboost-dev)
lint_packages=(git clang-format clang-tidy libomp-dev flake8 mypy shellcheck)

# The first python3 on PATH may be one that cannot see the system's packages.
python=/usr/bin/python3
[[ -x $python ]] || python=python3

is_installed() {
    [[ $(dpkg-query --show --showformat='${db:Status-Status}' "$1" 2>/dev/null) == installed* ]]
}

need_packages() {
    if ! command -v apt-get >/dev/null || ! command -v dpkg-query >/dev/null; then
        echo "This system has no apt, so nothing is installed for you. If the next step fails, install its" \
            "equivalents of these Debian packages: $*" >&2
        return
    fi

    local package missing=() as_root=()
    for package in "$@"; do
        is_installed "$package" || missing+=("$package")
    done
    ((${#missing[@]} > 0)) || return 0

    ((EUID == 0)) || as_root=(sudo)
    local apt=("${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get -q -o DPkg::Lock::Timeout=300)
    echo "Installing ${missing[*]}"
    # One unreachable third-party source fails the update, and need not stop the installation.
    "${apt[@]}" update || true
    if ! "${apt[@]}" install --yes --no-install-recommends "${missing[@]}"; then
        echo "The packages could not be installed. Run this as root, then try again:" >&2
        echo "  apt-get update && apt-get install ${missing[*]}" >&2
        exit 1
    fi
}

need_micromamba() {
    if ! command -v micromamba >/dev/null; then
        echo "This command needs micromamba on PATH, to install $1 from conda-forge." >&2
        exit 1
    fi
}

# download_with_own_sources FOLDER ARGS...: runs apt-get in FOLDER, on the sources.list there. The system's own package
# lists are left alone.
download_with_own_sources() {
    local folder=$1
    shift
    local apt=(apt-get -q -o "Dir::Etc::SourceList=$folder/sources.list" -o Dir::Etc::SourceParts=/dev/null
        -o "Dir::State::Lists=$folder/lists" -o Dir::State::Status=/dev/null -o "Dir::Cache=$folder")
    mkdir -p "$folder/lists/partial"
    "${apt[@]}" update
    (cd "$folder" && "${apt[@]}" "$@")
}

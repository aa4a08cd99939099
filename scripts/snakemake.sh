# shellcheck shell=bash
# Runs the cluster workflow's tests with another Snakemake than the system's. Sourced by ./run.

# Debian 13's Snakemake is pure Python, and runs on these packages beside those of Debian 12's.
snakemake_packages=(python3-humanfriendly python3-packaging python3-platformdirs)

# Unpacks Debian 13's Snakemake into the folder, from the system's mirror.
unpack_snakemake() {
    local folder=$1 mirror
    # shellcheck disable=SC2016
    mirror=$(apt-get indextargets --format '$(REPO_URI)' 'Label: Debian' | sed -n 1p)
    rm -rf "$folder"
    mkdir -p "$folder/bin"
    echo "deb [signed-by=/usr/share/keyrings/debian-archive-keyring.gpg] $mirror trixie main" >"$folder/sources.list"
    download_with_own_sources "$folder" download snakemake
    dpkg-deb --extract "$folder"/snakemake_*.deb "$folder"
    printf '#!/usr/bin/env bash\nPYTHONPATH=%q exec %q -m snakemake "$@"\n' \
        "$folder/usr/lib/python3/dist-packages" "${python:?}" >"$folder/bin/snakemake"
    chmod +x "$folder/bin/snakemake"
}

# test_snakemake [PROGRAM]
test_snakemake() {
    local folder=${build_dir:?}/snakemake
    if (($# > 0)); then
        # Only the program goes on PATH, since the Python beside it is not QGIS's.
        rm -rf "$folder"
        mkdir -p "$folder/bin"
        ln -s "$(realpath -e "$1")" "$folder/bin/snakemake"
    else
        need_packages "${snakemake_packages[@]}"
        unpack_snakemake "$folder"
    fi
    "$folder/bin/snakemake" --version
    PATH=$folder/bin:$PATH ctest --test-dir "$build_dir" --output-on-failure --no-tests=error -R plugin/cluster_test
}

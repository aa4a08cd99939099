# shellcheck shell=bash
# Cross-compiles the core for Windows in build/windows, and runs its tests under Wine. Sourced by ./run.

# Unpacks Debian's sources of the libraries into the current folder.
fetch_library_sources() {
    mkdir -p apt
    # shellcheck disable=SC2016
    apt-get indextargets --format 'deb-src $(REPO_URI) $(RELEASE) main' 'Label: Debian' | sort -u >apt/sources.list
    download_with_own_sources "$PWD/apt" source --download-only suitesparse geos xgboost dmlc-core
    local name
    for name in suitesparse geos xgboost xgboost/dmlc-core; do
        mkdir -p "$name"
        tar --extract --file apt/"${name#*/}"_*.orig.tar.* --directory "$name" --strip-components 1 \
            --exclude Matrix --exclude GraphBLAS --exclude tests
    done
    rm -r apt
}

test_on_windows() {
    local folder=${build_dir:?}/windows
    local libraries=$folder/libraries
    need_micromamba "OpenBLAS for Windows"
    if [[ ! -f $libraries/openblas/Library/bin/openblas.dll ]]; then
        mkdir -p "$libraries"
        (cd "$libraries" && fetch_library_sources)
        micromamba create --yes --quiet --prefix "$libraries/openblas" --platform win-64 --override-channels \
            --channel conda-forge libopenblas
    fi

    cmake -S "${root:?}/tests/windows" -B "$folder" -G Ninja --log-level=WARNING --no-warn-unused-cli \
        --toolchain mingw.cmake -DCMAKE_BUILD_TYPE=Release -DLIBRARIES="$libraries" \
        -DAEROFUSE_WERROR="${AEROFUSE_WERROR:-OFF}"
    cmake --build "$folder" --parallel "$(job_count)"

    local library
    for library in libstdc++-6 libgcc_s_seh-1 libgomp-1 libwinpthread-1; do
        cp --update "$(x86_64-w64-mingw32-g++-posix -print-file-name=$library.dll)" "$folder"
    done
    cp --update "$libraries/openblas/Library/bin/openblas.dll" "$folder"
    # Wine would offer to download .NET and a browser, and it takes the encoding of file names from the locale.
    export WINEPREFIX=$folder/wine WINEDLLOVERRIDES='mscoree,mshtml,winemenubuilder.exe=' WINEDEBUG=-all LC_ALL=C.UTF-8
    # Started by a test, Wine's services would hold its output open.
    mkdir -p "$WINEPREFIX"
    wineserver --persistent=60 </dev/null &>/dev/null || true
    wineboot </dev/null &>/dev/null
    ctest --test-dir "$folder" --parallel "$(job_count)" --output-on-failure --no-tests=error "$@"
}

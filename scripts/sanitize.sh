# shellcheck shell=bash
# Runs the core's tests under clang's sanitizers, in build folders of their own. Sourced by ./run.

# Between them, these reach every place where the core starts threads.
threaded_tests='base|fitted_models|grid_prediction|screened_model|simulation|threads|validation'

# run_sanitized SANITIZERS TESTS
run_sanitized() {
    local folder=${build_dir:?}/sanitize-${1%,*}
    cmake -S "${root:?}" -B "$folder" -G Ninja --log-level=WARNING -DCMAKE_CXX_COMPILER=clang++ \
        -DCMAKE_BUILD_TYPE=None -DAEROFUSE_SANITIZE="$1"
    cmake --build "$folder" --parallel "$(job_count)" --target core_tests io_tests planted_faults
    # Clang 14's sanitizers crash where the kernel randomizes addresses widely.
    local fixed_addresses=(setarch --addr-no-randomize)
    "${fixed_addresses[@]}" true 2>/dev/null || fixed_addresses=()
    "${fixed_addresses[@]}" ctest --test-dir "$folder" --parallel "$(job_count)" --output-on-failure --no-tests=error \
        -R "^planted/|^core/($2)_test"
}

# sanitize [address|thread]...
sanitize() {
    local kind
    (($# > 0)) || set -- address thread
    for kind in "$@"; do
        case $kind in
        address)
            UBSAN_OPTIONS=print_stacktrace=1 run_sanitized address,undefined '.*'
            ;;
        thread)
            # LLVM's OpenMP tells the sanitizer how its threads synchronize, through Archer, which asks for this option.
            TSAN_OPTIONS=ignore_noninstrumented_modules=1 run_sanitized thread "$threaded_tests"
            ;;
        *)
            echo "There is no sanitizer '$kind'. Choose address or thread." >&2
            return 2
            ;;
        esac
    done
}

# shellcheck shell=bash
# Runs every linter, and fails at the end if one did. Sourced by ./run.

# Prints the repository's files under the given paths, committed or not, relative to its root.
files_under() {
    local path paths=()
    for path in "$@"; do
        [[ -e $path ]] || path=${root:?}/$path
        paths+=("$(realpath -e "$path")") || return 1
    done
    git -C "$root" -c core.quotePath=false ls-files --cached --others --exclude-standard -- "${paths[@]}"
}

# check PATTERN COMMAND...: runs the command on those of `files` whose path matches.
check() {
    local pattern=$1 file chosen=()
    shift
    for file in "${files[@]}"; do
        if [[ $file =~ $pattern && -f $file ]]; then chosen+=("$file"); fi
    done
    ((${#chosen[@]} > 0)) || return 0
    echo "== $1 (${#chosen[@]} files)"
    "$@" "${chosen[@]}" || failed+=("$1")
}

unique_types() {
    "${python:?}" scripts/unique_types.py "$@"
}

# It reads the whole tree, whichever files are being linted.
folder_cycles() {
    "${python:?}" scripts/folder_cycles.py "$root"
}

tidy() {
    build test_metaobjects >/dev/null &&
        "${python:?}" scripts/source_commands.py "${build_dir:?}" "$build_dir/sources" &&
        "$python" scripts/tidy.py --build "$build_dir/sources" --jobs "$(job_count)" "$@"
}

lint() {
    local listing files failed=()
    listing=$(files_under "$@")
    mapfile -t files <<<"$listing"
    cd "$root" || return
    check '\.(cpp|h)$' clang-format --dry-run --Werror
    check '\.(cpp|h)$' unique_types
    check '\.(cpp|h)$' folder_cycles
    check '\.py$' flake8
    check '^(plugin|scripts|tests/benchmarks)/.*\.py$' mypy
    check '(^|/)run$|\.sh$' shellcheck --external-sources
    check '\.(cpp|h)$' tidy
    if ((${#failed[@]} > 0)); then
        echo "Failed: ${failed[*]}" >&2
        return 1
    fi
    echo "The linters found nothing."
}

#!/usr/bin/env bash
# Checks the given files, or all of them, with shellcheck, flake8, mypy, clang-format and clang-tidy, and the links
# in the docs.
set -euo pipefail
# shellcheck source=scripts/setup.sh
source "$(dirname "${BASH_SOURCE[0]}")/setup.sh"

install_packages lint
cd "$project_root"

# Prints those of the chosen files that match the patterns, each ending in a NUL.
files() {
  local file pattern
  while IFS= read -r -d '' file; do
    for pattern in "$@"; do
      # shellcheck disable=SC2053 # the pattern is meant to be a glob
      if [[ -f $file && $file == $pattern ]]; then printf '%s\0' "$file"; fi
    done
  done < <(git ls-files -z --cached --others --exclude-standard -- "${chosen[@]}")
}

chosen=("$@")
# clang-tidy needs a compile command for each source, which the main build lacks when it joins them.
build_dir=$build_dir/lint
SIGHTLINE_UNITY=OFF configure_for_tests

status=0
files '*.sh' '*.bash' .ci/run | xargs -0r shellcheck --external-sources || status=1
files '*.py' | xargs -0r flake8 --max-line-length=120 || status=1
files '*.py' | xargs -0r mypy --strict --no-error-summary --cache-dir="$build_dir/mypy" || status=1
files '*.md' | xargs -0r python3 scripts/links.py || status=1
files '*.cpp' '*.h' | xargs -0r clang-format-19 --dry-run --Werror || status=1
files '*.cpp' | xargs -0r python3 scripts/tidy.py "$build_dir" "$jobs" || status=1
((status == 0)) && echo "Lint is clean."

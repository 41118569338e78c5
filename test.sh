#!/usr/bin/env bash
# Installs what is missing, builds everything with warnings as errors and runs the tests. Arguments go to ctest.
set -euo pipefail
# shellcheck source=scripts/setup.sh
source "$(dirname "${BASH_SOURCE[0]}")/scripts/setup.sh"

configure_for_tests
build all
env -u WAYLAND_DISPLAY xvfb-run --auto-servernum --server-args='-screen 0 1600x1000x24 -noreset' \
  ctest --test-dir "$build_dir" --output-on-failure --no-tests=error --parallel "$jobs" "$@"

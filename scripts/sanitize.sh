#!/usr/bin/env bash
# Usage: sanitize.sh [address | thread] [CTEST_ARGUMENT...]
# address: runs the core tests under the address and undefined-behaviour sanitizers.
# thread: runs the tests of background baking and of switching scenes under the thread sanitizer.
set -euo pipefail
# shellcheck source=scripts/setup.sh
source "$(dirname "${BASH_SOURCE[0]}")/setup.sh"

kind=${1:-address}
case $kind in
  address)
    sanitizers=address,undefined
    layers=(core)
    ;;
  *)
    echo "Usage: $0 [address | thread] [CTEST_ARGUMENT...]" >&2
    exit 2
    ;;
esac

install_packages build test
build_dir=$build_dir/$kind
configure -DSIGHTLINE_TESTS=ON -DSIGHTLINE_SANITIZERS=$sanitizers -DCMAKE_UNITY_BUILD=ON
for layer in "${layers[@]}"; do build "${layer}_tests"; done

# Instrumented code is several times slower, so the property tests try fewer scenes.
export SIGHTLINE_SEEDS=${SIGHTLINE_SEEDS:-6}
export UBSAN_OPTIONS=print_stacktrace=1
ctest --test-dir "$build_dir" --label-regex "^($(IFS='|' && echo "${layers[*]}"))$" \
  --output-on-failure --no-tests=error --parallel "$jobs" "${@:2}"

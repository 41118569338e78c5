#!/usr/bin/env bash
# Usage: sanitize.sh [address | thread] [GTEST_FILTER]
# address: runs the core tests under the address and undefined-behaviour sanitizers.
# thread: runs the tests of baking, background work and switching scenes under the thread sanitizer.
set -euo pipefail
# shellcheck source=scripts/setup.sh
source "$(dirname "${BASH_SOURCE[0]}")/setup.sh"

kind=${1:-address}
if [[ $kind != address && $kind != thread ]]; then
  echo "Usage: $0 [address | thread] [GTEST_FILTER]" >&2
  exit 2
fi

configure_for_tests
build "${kind}_tests"

export UBSAN_OPTIONS=print_stacktrace=1 TSAN_OPTIONS="suppressions='$project_root/tests/thread_suppressions.txt'"
# GCC 12's sanitizers cannot start in the widely randomised address space of newer kernels.
launcher=()
if setarch --addr-no-randomize true 2>/dev/null; then launcher=(setarch --addr-no-randomize); fi
shards=$((8 * jobs))
seq 0 $((shards - 1)) | xargs -P "$jobs" -I{} env GTEST_TOTAL_SHARDS=$shards GTEST_SHARD_INDEX={} \
  "${launcher[@]}" "$build_dir/${kind}_tests" --gtest_brief=1 --gtest_filter="${2:-*}"

#!/usr/bin/env bash
# Usage: fuzz.sh [TARGET...] [SECONDS]
# Builds the named targets in fuzz/, or all of them, and runs each for that long (a minute by default). What they learn
# is kept in build/fuzz/corpus. An input that fails is saved in build/fuzz/findings; pass it to the target to run it again.
set -euo pipefail
# shellcheck source=scripts/setup.sh
source "$(dirname "${BASH_SOURCE[0]}")/setup.sh"

seconds=60
targets=()
for argument in "$@"; do
  if [[ $argument =~ ^[1-9][0-9]*$ ]]; then
    seconds=$argument
  elif [[ -f $project_root/fuzz/$argument.cpp ]]; then
    targets+=("$argument")
  else
    echo "There is no target fuzz/$argument.cpp." >&2
    exit 2
  fi
done
((${#targets[@]})) || mapfile -t targets < <(basename -s .cpp "$project_root"/fuzz/*.cpp)

install_packages build fuzz
build_dir=$build_dir/fuzz
configure -DSIGHTLINE_FUZZ=ON -DCMAKE_C_COMPILER=clang-19 -DCMAKE_CXX_COMPILER=clang++-19
for target in "${targets[@]}"; do build "fuzz_$target"; done

# Names in stack traces, without the need for LLVM's tools.
symbolizer=$(command -v llvm-symbolizer-19 || command -v addr2line)
export ASAN_OPTIONS=external_symbolizer_path=$symbolizer${ASAN_OPTIONS:+:$ASAN_OPTIONS}
status=0
for target in "${targets[@]}"; do
  corpus=$build_dir/corpus/$target
  log=$build_dir/$target.log
  mkdir -p "$corpus" "$build_dir/findings"
  seeds=()
  [[ -d $project_root/fuzz/seeds/$target ]] && seeds=("$project_root/fuzz/seeds/$target")
  if "$build_dir/fuzz_$target" -max_total_time="$seconds" -max_len=4096 -timeout=25 \
    -artifact_prefix="$build_dir/findings/$target-" "$corpus" "${seeds[@]}" 2>"$log"; then
    echo "$target: no finding. $(tail -n 1 "$log")"
  else
    tail -n 60 "$log" >&2
    echo "$target: FAILED, see $log"
    status=1
  fi
done
exit $status

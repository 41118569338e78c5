#!/usr/bin/env bash
# Measures the cullers on the demo scenes, and redraws the plots in assets/plots. The figures stay in build/plots.
set -euo pipefail
# shellcheck source=scripts/setup.sh
source "$(dirname "${BASH_SOURCE[0]}")/setup.sh"

build_sightline
install_packages plots
PATH=$build_dir:$PATH
rm -rf "$build_dir/plots"
mkdir "$build_dir/plots"
cd "$build_dir/plots"

cullers=(frustum pvs incremental zone)

# measure_tour DEMO FRAMES_TO_DRAW
measure_tour() {
  local name=$1 scene=demo:$1 culler
  sightline path "$scene" --frames 600 >"$name.path"
  sightline bake "$scene" --path "$name.path" --cell-size 1 -o "$name.pvs" >&2

  local bench=(sightline bench "$scene" --path "$name.path" --pvs "$name.pvs" "${cullers[@]/#/--culler=}" --json)
  "${bench[@]}" --threads 1 >"$name.bench.jsonl"
  "${bench[@]}" --draw --frames "$2" >"$name.draw.jsonl"

  # A lost object ends the script here.
  awk 'NR % 60 == 1' "$name.path" >"$name.samples.path"
  for culler in "${cullers[@]}"; do
    sightline verify "$scene" --path "$name.samples.path" --pvs "$name.pvs" --culler "$culler" --method rays \
      --json >"$name.$culler.verify.jsonl"
  done
}

measure_tour city 60
measure_tour forest 8
for trees in 5000 25000 150000 835089; do
  sightline bench "demo:forest-huge:$trees" --frames 120 --culler frustum --culler zone --foliage 0.99 --threads 1 \
    --json >"$trees.trees.jsonl"
done

# Debian's Matplotlib is for Debian's Python, whichever comes first on the path.
/usr/bin/python3 "$project_root/scripts/plots.py" . "$project_root/assets/plots"

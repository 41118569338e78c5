#!/usr/bin/env bash
# Installs what is missing, builds Sightline and runs it with the given arguments.
set -euo pipefail
# shellcheck source=scripts/setup.sh
source "$(dirname "${BASH_SOURCE[0]}")/scripts/setup.sh"

build_sightline

if (($# == 0)) && [[ $viewer == ON && -z ${DISPLAY:-}${WAYLAND_DISPLAY:-} ]]; then
  echo "There is no display, so Sightline walks through demo:city without a window." >&2
  "$build_dir/sightline" bench demo:city --frames 300
  exec "$build_dir/sightline" shot demo:city --culler pvs -o "$build_dir/demo-city.png"
fi
exec "$build_dir/sightline" "$@"

#!/usr/bin/env bash
# Installs what is missing, builds Sightline and makes a Debian package of it in build/.
set -euo pipefail
# shellcheck source=scripts/setup.sh
source "$(dirname "${BASH_SOURCE[0]}")/../scripts/setup.sh"

build_sightline
install_packages deb
umask 022 # the package's folders get their permissions from it
cpack --config "$build_dir/CPackConfig.cmake"

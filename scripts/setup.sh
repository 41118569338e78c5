# shellcheck shell=bash
# Set-up shared by the project's scripts. Messages go to standard error, which leaves standard output to the program.

project_root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
build_dir=$project_root/build
jobs=${SIGHTLINE_JOBS:-$(nproc)}
viewer=${SIGHTLINE_VIEWER:-ON}

packages_in_group() {
  awk -v group="[$1]" '/^\[/ { inside = ($0 == group); next } inside && NF && !/^#/' "$project_root/scripts/packages.txt"
}

# install_packages GROUP...
install_packages() {
  if ! command -v dpkg-query >/dev/null; then
    echo "This is not a Debian system: scripts/packages.txt lists what to install." >&2
    return
  fi
  local group package missing=() as_root=()
  for group in "$@"; do
    while read -r package; do
      [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) == installed* ]] || missing+=("$package")
    done < <(packages_in_group "$group")
  done
  ((${#missing[@]})) || return 0
  if ((EUID != 0)); then
    if ! command -v sudo >/dev/null; then
      echo "There is no sudo here. As root, run: apt-get update && apt-get install --no-install-recommends ${missing[*]}" >&2
      return 2
    fi
    as_root=(sudo)
  fi
  echo "Installing${as_root[*]:+ with sudo}: ${missing[*]}" >&2
  "${as_root[@]}" apt-get update >&2
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y --no-install-recommends "${missing[@]}" >&2
}

# configure [CMAKE_OPTION...]
configure() {
  if (($#)) || [[ ! -f $build_dir/build.ninja ]]; then
    cmake -S "$project_root" -B "$build_dir" -G Ninja --log-level=WARNING \
      -DCMAKE_UNITY_BUILD="${SIGHTLINE_UNITY:-OFF}" "$@" >&2
  fi
}

configure_for_tests() {
  install_packages build viewer test plots
  configure -DSIGHTLINE_VIEWER="$viewer" -DSIGHTLINE_TESTS=ON -DCMAKE_COMPILE_WARNING_AS_ERROR=ON
}

# build TARGET
build() {
  cmake --build "$build_dir" --target "$1" --parallel "$jobs" >&2
}

# Builds the executable, with the viewer unless SIGHTLINE_VIEWER is OFF.
build_sightline() {
  case $viewer in
    ON) install_packages build viewer ;;
    OFF) install_packages build ;;
    *)
      echo "SIGHTLINE_VIEWER must be ON or OFF." >&2
      return 2
      ;;
  esac
  if [[ ! -f $build_dir/build.ninja ]] || ! grep -qsx "SIGHTLINE_VIEWER:BOOL=$viewer" "$build_dir/CMakeCache.txt"; then
    configure -DSIGHTLINE_VIEWER="$viewer"
  fi
  build sightline
}

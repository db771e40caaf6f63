# Sourced by the set-up scripts: the system packages that pairup needs, and how to get them.
# shellcheck shell=bash

build_packages=(g++ make cmake libtbb-dev libconcurrentqueue-dev libhwy-dev libfast-float-dev libfmt-dev libcli11-dev
  zlib1g-dev catch2)

name_requirements() {
  cat >&2 <<'TEXT'
This is not Debian or Ubuntu, so nothing will be installed. pairup needs:
  a C++20 compiler (g++ 12, clang 14 or later), CMake 3.22, and make or Ninja;
  oneTBB, ConcurrentQueue, Highway, fast_float, fmt, CLI11 and zlib, which CMake fetches with git if they are missing;
  for the tests, Catch2, and LEMON if you can (the tests against the optimum are skipped without it).
TEXT
  command -v cmake >/dev/null || { echo "CMake was not found: install it and run this again." >&2 && return 1; }
}

# Installs those of the given Debian packages that are missing, and says so first.
install_missing() {
  if ! command -v apt-get >/dev/null || ! command -v dpkg-query >/dev/null; then
    name_requirements
    return
  fi
  local package missing=() offered=() as_root=()
  for package in "$@"; do
    [[ $(dpkg-query -W -f='${db:Status-Status} ' "$package" 2>/dev/null) =~ (^| )installed ]] || missing+=("$package")
  done
  ((${#missing[@]})) || return 0

  if ((EUID != 0)); then
    if ! command -v sudo >/dev/null; then
      echo "Some packages are missing. As root, run: apt-get update && apt-get install ${missing[*]}" >&2
      return 1
    fi
    as_root=(sudo)
  fi
  echo "Installing with ${as_root[*]:+sudo }apt-get: ${missing[*]}" >&2
  "${as_root[@]}" apt-get update -qq || echo "Some package lists could not be updated; going on with the others." >&2
  for package in "${missing[@]}"; do
    if [[ $(LC_ALL=C apt-cache policy "$package") =~ Candidate:\ [0-9] ]]; then
      offered+=("$package")
    else
      echo "This release does not offer $package; going on without it." >&2
    fi
  done
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${offered[@]}"
}

cores() { nproc 2>/dev/null || getconf _NPROCESSORS_ONLN; }

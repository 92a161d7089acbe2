# shellcheck shell=bash
# What the scripts beside this file share: installing packages, configuring and building.
# All of it reports on standard error, which leaves standard output to the program.

root=$(dirname "$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")")
build=$root/build

# Lets copies of the checkout share one compiler cache.
export CCACHE_BASEDIR=${CCACHE_BASEDIR:-$root}

fail() {
  printf 'error: %s\n' "$*" >&2
  exit 1
}

# packages GROUP...: those groups of packages.txt, a package a line.
packages() {
  awk -v wanted=" $* " '
    /^\[/ { chosen = index(wanted, " " substr($1, 2, length($1) - 2) " "); next }
    chosen && NF && !/^#/ { print $1 }' "$root/contrib/packages.txt"
}

is_debian() {
  grep -qsx 'ID=debian' /etc/os-release && command -v apt-get >/dev/null
}

is_configured() {
  grep -qsxF "CMAKE_HOME_DIRECTORY:INTERNAL=$root" "$build/CMakeCache.txt" &&
    [[ -f $build/build.ninja || -f $build/Makefile ]]
}

list_requirements() {
  cat >&2 <<TEXT
Packages are installed for you on Debian only. Elsewhere, install GCC 12 or later, CMake 3.25 or
later, Eigen 3.4, nlohmann-json, Boost.Program_options, MUMPS, OpenBLAS, CGNS, and deal.II 9.4 or later
with MPI, TBB, Trilinos (Sacado), SUNDIALS, the Gmsh API, HDF5, muparser and METIS.
Set DEAL_II_DIR if deal.II is not found. Debian's names for all that is needed are:
$(packages "$@" | xargs | fmt -w 96 | sed 's/^/  /')
TEXT
}

# as_root COMMAND...
as_root() {
  if [[ $(id -u) == 0 ]]; then "$@"; else sudo "$@"; fi
}

# install_packages GROUP...: the only step that needs root, and only if a package is missing.
install_packages() {
  if [[ ${MDGICE_INSTALL_PACKAGES:-yes} == no ]] || ! is_debian; then
    is_configured || list_requirements "$@"
    return
  fi

  local wanted missing
  mapfile -t wanted < <(packages "$@")
  mapfile -t missing < <(packages "$@" | grep -vxFf <(
    dpkg-query -W -f '${db:Status-Status} ${Package}\n' "${wanted[@]}" 2>/dev/null |
      sed -n 's/^installed //p'
  ))
  ((${#missing[@]} > 0)) || return 0

  local remedy="as root, run: apt-get update && apt-get install ${missing[*]}"
  [[ $(id -u) == 0 ]] || command -v sudo >/dev/null ||
    fail "packages are missing and there is no sudo; $remedy"
  echo "Installing ${missing[*]}" >&2
  local apt=(env DEBIAN_FRONTEND=noninteractive apt-get -q -o DPkg::Lock::Timeout=300)
  # One unreachable source fails the update, but need not stop the installation.
  as_root "${apt[@]}" update >&2 || true
  as_root "${apt[@]}" install -y --no-install-recommends "${missing[@]}" >&2 ||
    fail "the packages could not be installed; $remedy"
}

# configure [CMAKE OPTION]...: sets up build/, keeping the options that it already has.
configure() {
  command -v cmake >/dev/null || fail "cmake is not installed"
  local options=()
  if ! is_configured; then
    options+=(--fresh)
    if command -v ninja >/dev/null; then options+=(-G Ninja); fi
    if command -v ccache >/dev/null; then options+=(-DCMAKE_CXX_COMPILER_LAUNCHER=ccache); fi
  fi
  cmake -S "$root" -B "$build" --log-level=WARNING "${options[@]}" "$@" >&2
}

# One job per core, as far as the memory gives each 2 GB.
jobs_that_fit() {
  awk -v cores="$(getconf _NPROCESSORS_ONLN)" '
    /^MemAvailable/ { fit = int($2 / 2e6); if (fit < cores) cores = fit }
    END { print (cores < 1 ? 1 : cores) }' <(cat /proc/meminfo 2>/dev/null)
}
export CMAKE_BUILD_PARALLEL_LEVEL=${CMAKE_BUILD_PARALLEL_LEVEL:-$(jobs_that_fit)}

# exclusively COMMAND...: makes scripts that start together take turns in build/.
exclusively() {
  mkdir -p "$build"
  (
    if command -v flock >/dev/null; then flock 9; fi
    "$@"
  ) 9>"$build/.lock"
}

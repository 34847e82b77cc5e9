# SPDX-License-Identifier: LGPL-2.1-or-later
# shellcheck shell=bash
# Installing and building, for tools/demo and tools/test, which set $root.
: "${root:?}"

say() { printf '%s\n' "$*"; }

die() {
  printf '%s\n' "$*" >&2
  exit 1
}

is_arm() {
  [[ $(uname -m) == aarch64 || $(uname -m) == arm* ]]
}

# packages_of GROUP...
packages_of() {
  local group
  for group; do
    grep -qxF "[$group]" "$root/tools/packages.txt" ||
      die "tools/packages.txt has no group [$group]."
    sed -n "/^\[$group\]/,/^\[/{/^[a-z0-9]/p}" "$root/tools/packages.txt"
  done
}

is_installed() {
  [[ $(dpkg-query -W -f '${db:Status-Status} ' "$1" 2>/dev/null) == installed* ]]
}

# install_groups GROUP...: installs those packages of the groups that are missing.
install_groups() {
  local wanted package missing=() apt=(env DEBIAN_FRONTEND=noninteractive apt-get)
  wanted=$(packages_of "$@") || return
  wanted=$(sort -u <<<"$wanted")
  if ! command -v apt-get >/dev/null || ! command -v dpkg-query >/dev/null; then
    say "This system has no apt, so nothing is installed. If a later step fails," \
      "install its equivalents of these Debian packages: ${wanted//$'\n'/ }"
    return 0
  fi

  for package in $wanted; do
    is_installed "$package" || missing+=("$package")
  done
  ((${#missing[@]})) || return 0

  local by_hand="apt-get update && apt-get install ${missing[*]}"
  if (($(id -u) != 0)); then
    command -v sudo >/dev/null ||
      die "Packages are missing, and there is no sudo. As root, run: $by_hand"
    apt=(sudo "${apt[@]}")
  fi
  say "Installing ${missing[*]}"
  # One unreachable source fails the update, yet the others may have it all.
  "${apt[@]}" -qq update </dev/null || say "Going on with the package lists at hand."
  "${apt[@]}" -qq -y -o DPkg::Lock::Timeout=120 -o Dpkg::Use-Pty=0 \
    install --no-install-recommends "${missing[@]}" </dev/null ||
    die "The packages could not be installed. As root, run: $by_hand"
}

# configure DIR [MESON OPTION...]
configure() {
  local dir=$1
  shift
  if [[ ! -f $dir/build.ninja ]]; then
    meson setup "$dir" "$root" "$@"
  elif (($#)); then
    meson setup --reconfigure "$dir" "$root" "$@"
  fi
}

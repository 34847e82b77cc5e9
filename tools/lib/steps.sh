# SPDX-License-Identifier: LGPL-2.1-or-later
# shellcheck shell=bash
# What a script in tools/stages can call. tools/test sets these variables:
# $work holds the builds and logs, and $tally gets "PASSED FAILED SKIPPED" lines.
: "${root:?}" "${work:?}" "${tally:?}"

jobs=$(nproc)

# step NAME COMMAND...: one counted check. Its output is shown if it fails.
step() {
  local name=$1 log=$work/logs/${1//[^a-zA-Z0-9]/-}.log start=$SECONDS
  shift
  if ("$@") >"$log" 2>&1 </dev/null; then
    say "  ok    $name ($((SECONDS - start)) s)"
    say "1 0 0" >>"$tally"
  else
    say "  FAIL  $name (all of it is in ${log#"$root"/})"
    tail -n 60 "$log"
    say "0 1 0" >>"$tally"
    return 1
  fi
}

# needs GROUP...: installs groups of tools/packages.txt, or fails the stage.
needs() {
  install_groups "$@" || exit
}

# make_targets DIR TARGET...
make_targets() {
  ninja -C "$1" -j "$jobs" -k 0 "${@:2}" | grep -v '^\[[0-9]*/[0-9]*\]'
}

# compile DIR TARGET [MESON OPTION...]
compile() {
  configure "$1" "${@:3}" && make_targets "$1" "$2"
}

# build NAME TARGET [MESON OPTION...]: builds in $work/NAME, with warnings as errors.
build() {
  step "build $1" compile "$work/$1" "$2" --werror -Dtests=enabled -Ddebug=false "${@:3}"
}

# The build that users get. Only the first stage to ask for it counts it.
build_plain() {
  if [[ ! -f $work/logs/plain.status ]]; then
    build plain all -Dorc=enabled
    say $? >"$work/logs/plain.status"
  fi
  return "$(<"$work/logs/plain.status")"
}

# run_tests NAME [MESON TEST OPTION...]: counts each test case of that build.
run_tests() {
  local dir=$work/$1 log=$work/logs/tests-$1.log
  shift
  rm -f "$dir/meson-logs/testlog.json"
  # Many tests wait on the clock, so more of them run than there are cores.
  meson test -C "$dir" --no-rebuild --num-processes $((jobs + 1)) "$@" >"$log" 2>&1
  python3 "$root/tools/lib/count_tests.py" "$dir/meson-logs/testlog.json" "$tally"
}

# sources GLOB...: the project's own files, with or without git.
sources() {
  local glob names=(-false)
  for glob; do names+=(-o -name "$glob"); done
  find . \( -path './build*' -o -path './.git' -o -path './obj-*' \) -prune -o \
    -type f \( "${names[@]}" \) ! -name '*-dist.[ch]' -printf '%P\n' | sort
}

# catches NAME FAULT TEXT: the build's checker must fail on that deliberate fault
# of tests/standins/canary.c, with TEXT in its report.
catches() {
  step "$1 catches a deliberate $2" canary_fails "$@"
}

canary_fails() {
  ! GST_CHECKS=$2 meson test -C "$work/$1" --no-rebuild --logbase canary canary &&
    grep -F "$3" "$work/$1/meson-logs/canary.txt"
}

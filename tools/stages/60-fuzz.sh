# SPDX-License-Identifier: LGPL-2.1-or-later
# shellcheck shell=bash disable=SC2154
# A quick seeded libFuzzer run of each parser; FUZZ_RUNS=1000000 makes it longer
needs build test fuzz

# The parsers need no speed, and the kernels take long to optimise.
build_fuzzers() {
  CC=clang configure "$work/fuzz" -Dtests=enabled -Dorc=disabled -Doptimization=0 \
    -Db_sanitize=address,undefined -Db_lundef=false \
    -Dc_args='-fsanitize=fuzzer-no-link -fno-sanitize-recover=all' &&
    ninja -C "$work/fuzz" -j "$jobs" tests/fuzz/fuzz-panel tests/fuzz/fuzz-csv
}

# fuzz NAME SEED...: an input that fails is kept in $work/logs.
fuzz() {
  local name=$1 corpus=$work/fuzz/corpus-$1
  shift
  rm -rf "$corpus" && mkdir "$corpus" && cp "$@" "$corpus" &&
    G_SLICE=always-malloc G_DEBUG=fatal-warnings "$work/fuzz/tests/fuzz/fuzz-$name" \
      -seed=1 -runs="${FUZZ_RUNS:-5000}" -max_len=8192 -timeout=20 \
      -artifact_prefix="$work/logs/fuzz-$name-" "$corpus"
}

step "build fuzzers" build_fuzzers || exit
step "fuzz panel files" fuzz panel presets/*.panel tests/check/libs/panel/*.panel &
step "fuzz CSV" fuzz csv tests/fuzz/seeds/*.csv
wait

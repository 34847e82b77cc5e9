# SPDX-License-Identifier: LGPL-2.1-or-later
# shellcheck shell=bash disable=SC2154
# The product cross-built for 64-bit and 32-bit ARM, and a share of the tests under qemu
if is_arm; then
  say "  skip  This is an ARM machine, so the stage plain runs every test on ARM."
  say "0 0 1" >>"$tally"
  exit
fi
needs build test arm lint
# shellcheck source=tools/lib/cross.sh
source "$root/tools/lib/cross.sh"

# cross_build ARCH TARGET...: all of the product too, with the default optimisation.
cross_build() {
  cross_configure "$1" "$work/$1" --werror -Ddebug=false &&
    make_targets "$work/$1" gst/libgstsonylcd.so ext/libgstsonylcdsink.so tools/sonylcd/sonylcd \
      tests/checkasm/checkasm "${@:2}"
}

# checkasm ARCH CPU OPTION...
checkasm() {
  "${qemu[$1]}" -cpu "$2" -L "$(sysroot "$1")" "$work/$1/tests/checkasm/checkasm" "${@:3}"
}

check_aarch64() {
  step "build for aarch64" cross_build aarch64 suite-arm || return
  step "checkasm on a Cortex-A53" checkasm aarch64 cortex-a53 --expect=neon
  run_tests aarch64 --suite arm
}

check_armhf() {
  step "build for 32-bit ARM" cross_build armhf tests/check/test-same-bytes || return
  step "checkasm on a Cortex-A7" checkasm armhf cortex-a7 --expect=neon
  step "a Cortex-A7 without NEON gets ORC" checkasm armhf cortex-a7,neon=off --expect=orc --trials=5
  run_tests armhf same-bytes
}

# Each fetches and configures on one core, so they overlap.
check_aarch64 &
check_armhf
step "clang-tidy on the NEON kernels" clang-tidy --quiet gst-libs/sonylcd/kernels/*neon.c -- \
  --target=aarch64-linux-gnu -ffreestanding -std=gnu11 -Wall -Wextra -Wno-unused-parameter
wait

# SPDX-License-Identifier: LGPL-2.1-or-later
# shellcheck shell=bash disable=SC2154
# The NEON kernels against C, cross-built for 64-bit and 32-bit ARM, under qemu
needs arm lint

kernels=gst-libs/sonylcd/kernels
flags=(-std=gnu11 -O2 -Wall -Wextra -Wshadow -Wvla -Wno-unused-parameter -Werror
  -fno-math-errno -D_GNU_SOURCE -DSLCD_HAVE_NEON -Igst-libs)

# cross_build TRIPLET [FLAG...]: as in meson, only the NEON files get the flags.
cross_build() {
  local out=$work/arm/$1 file
  rm -rf "$out" && mkdir -p "$out" || return
  for file in "$kernels"/*neon.c; do
    "$1-gcc" "${flags[@]}" "${@:2}" -c "$file" -o "$out/${file##*/}.o" || return
  done
  "$1-gcc" "${flags[@]}" -static $kernels/{c,choose}.c $kernels/*-c.c tests/checkasm/*.c \
    "$out"/*.o -o "$out/checkasm"
}

if step "build for aarch64" cross_build aarch64-linux-gnu; then
  step "checkasm on a Cortex-A53" qemu-aarch64 -cpu cortex-a53 \
    "$work/arm/aarch64-linux-gnu/checkasm" --expect=neon
fi
if step "build for 32-bit ARM" cross_build arm-linux-gnueabihf -march=armv7-a -mfpu=neon; then
  step "checkasm on a Cortex-A7" qemu-arm -cpu cortex-a7 \
    "$work/arm/arm-linux-gnueabihf/checkasm" --expect=neon
  step "a Cortex-A7 without NEON gets C" qemu-arm -cpu cortex-a7,neon=off \
    "$work/arm/arm-linux-gnueabihf/checkasm" --expect=c --trials=5
fi
step "clang-tidy on the NEON kernels" clang-tidy --quiet $kernels/*neon.c -- \
  --target=aarch64-linux-gnu -ffreestanding "${flags[@]}"

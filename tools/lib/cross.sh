# SPDX-License-Identifier: LGPL-2.1-or-later
# shellcheck shell=bash
# Cross builds for ARM, against Debian's own libraries. ARCH is aarch64 or armhf.
# It needs setup.sh.
: "${root:?}"

declare -A debian_arch=([aarch64]=arm64 [armhf]=armhf)
declare -A triplet=([aarch64]=aarch64-linux-gnu [armhf]=arm-linux-gnueabihf)
declare -A qemu=([aarch64]=qemu-aarch64 [armhf]=qemu-arm)
# A Raspberry Pi 3's and a Pi 2's. qemu's default has SVE, which libc would use.
declare -A qemu_cpu=([aarch64]=cortex-a53 [armhf]=cortex-a7)
declare -A meson_cpu=([aarch64]=aarch64 [armhf]=arm)

arm_libraries() {
  packages_of build | grep -- '-dev$' && packages_of arm-libraries
}

# sysroot ARCH: the folder of its libraries. Another list of packages gets another.
sysroot() {
  local cache=${SONYLCD_ARM_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/gst-sonylcd}
  say "$cache/$1-$(arm_libraries | cksum | cut -d' ' -f1)"
}

# unpack_libraries ARCH DIR: apt keeps all its state in DIR, so the machine's is untouched.
unpack_libraries() (
  set -o pipefail
  local arch=${debian_arch[$1]} dir=$2 wanted link
  local apt=(apt-get -qq -o "APT::Architecture=$arch" -o "APT::Architectures=$arch"
    -o "Dir::State::lists=$dir/apt/lists" -o "Dir::State::status=$dir/apt/status"
    -o "Dir::Cache=$dir/apt" -o "Dir::Cache::pkgcache=$dir/apt/pkgcache.bin"
    -o "APT::Sandbox::User=$(id -un)")
  # The compiler has its own C headers. The rest is for OpenGL, X and scripts.
  local unused='^lib(c6?|crypt|nsl|tirpc)-dev|llvm|libz3|libicu|mesa|libdrm|libx|python|ssl|-(bin|data)$'

  mkdir -p "$dir/apt/lists/partial" && cd "$dir/apt" && : >status || exit
  "${apt[@]}" update || say "Going on with the package lists at hand."
  mapfile -t wanted < <(arm_libraries)
  "${apt[@]}" --simulate --no-install-recommends install "${wanted[@]}" |
    awk '$1 == "Inst" { print $2 }' | grep -E '^(lib|zlib|uuid|gstreamer)' | grep -vE "$unused" |
    xargs "${apt[@]}" download || exit
  printf '%s\n' ./*.deb | xargs -P "$(nproc)" -I{} dpkg-deb -x {} "$dir" || exit
  cd "$dir" && rm -rf apt usr/share || exit
  find . -type l -lname '/*' | while read -r link; do
    ln -sfnr ".$(readlink "$link")" "$link" || exit
  done
)

# fetch_libraries ARCH: does nothing if they are there.
fetch_libraries() (
  local dir
  dir=$(sysroot "$1")
  mkdir -p "${dir%/*}" && exec 9>"$dir.lock" && flock 9 || exit
  [[ -d $dir ]] && exit
  say "Fetching Debian's ${debian_arch[$1]} libraries into $dir" >&2
  rm -rf "$dir.part"
  unpack_libraries "$1" "$dir.part" >&2 ||
    die "They could not be fetched. apt needs a source with ${debian_arch[$1]} packages."
  mv "$dir.part" "$dir"
)

# cross_file ARCH
cross_file() {
  local dir name=${triplet[$1]}
  dir=$(sysroot "$1")
  cat <<END
[binaries]
c = '$name-gcc'
ar = '$name-ar'
strip = '$name-strip'
pkgconfig = 'pkg-config'
exe_wrapper = ['${qemu[$1]}', '-cpu', '${qemu_cpu[$1]}', '-L', '$dir']

[properties]
sys_root = '$dir'
pkg_config_libdir = '$dir/usr/lib/$name/pkgconfig'

[built-in options]
c_args = ['-isystem$dir/usr/include']
c_link_args = ['-L$dir/usr/lib/$name', '-Wl,-rpath-link,$dir/usr/lib/$name:$dir/lib/$name']

[host_machine]
system = 'linux'
cpu_family = '${meson_cpu[$1]}'
cpu = '${qemu_cpu[$1]}'
endian = 'little'
END
}

# cross_configure ARCH DIR [MESON OPTION...]: meson reads a cross file only once,
# so a build with other libraries or options starts afresh.
cross_configure() {
  local wanted
  fetch_libraries "$1" || return
  wanted="# ${*:3}"$'\n'$(cross_file "$1")
  [[ -f $2/build.ninja && $(<"$2/cross.ini") == "$wanted" ]] && return
  rm -rf "$2" && mkdir -p "$2" && say "$wanted" >"$2/cross.ini" &&
    configure "$2" --cross-file "$2/cross.ini" "${@:3}"
}

# build_counter ARCH: builds the plugins, the benchmark and qemu's plugin,
# in build-test/count-ARCH.
build_counter() {
  local dir=$root/build-test/count-$1 output
  say "Building for $1" >&2
  output=$(cross_configure "$1" "$dir" -Dtests=enabled -Dorc=enabled -Ddebug=false &&
    ninja -C "$dir" --quiet gst/libgstsonylcd.so ext/libgstsonylcdsink.so \
      tests/benchmarks/convert/bench-convert) || die "$output"
  gcc -O2 -Wall -Werror -shared -fPIC "$root/tests/benchmarks/convert/blocks.c" -o "$dir/blocks.so"
}

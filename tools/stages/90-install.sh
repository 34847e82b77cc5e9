# SPDX-License-Identifier: LGPL-2.1-or-later
# shellcheck shell=bash disable=SC2154
# Installs from a clone, a tarball and a Debian package, and uses what each gives
needs build run package

# Outside the tree, so that nothing there can be found by a relative path.
scratch=$(mktemp -d) || exit
trap 'rm -rf "$scratch"' EXIT

# The user's settings might sign commits or run hooks.
unset "${!GIT_@}"
export GIT_CONFIG_GLOBAL=/dev/null GIT_CONFIG_NOSYSTEM=1

# A repository of the files as they now are, be they committed or not in git.
commit_the_tree() {
  local git=(git --git-dir="$scratch/origin.git" --work-tree="$root"
    -c user.name=test -c user.email=test@localhost)
  git init -q --bare "$scratch/origin.git" && "${git[@]}" add -A && "${git[@]}" commit -qm tree
}

# install_into BUILD PREFIX: by way of DESTDIR, to see that nothing is written
# outside the prefix.
install_into() {
  local build=$1 prefix=$2 staged=$2.staged
  ninja -C "$build" -j "$jobs" &&
    meson install -C "$build" --no-rebuild --destdir "$staged" &&
    mv "$staged$prefix" "$prefix" || return
  ! find "$staged" ! -type d | grep . || die "Those files are outside the prefix."
  rm -rf "$staged"
}

# With no optional library, as on a small board.
clone_and_pack() {
  commit_the_tree && git clone -q "file://$scratch/origin.git" "$scratch/clone" &&
    meson setup "$scratch/clone/build" "$scratch/clone" --prefix="$scratch/a prefix" \
      --buildtype=plain -Dauto_features=disabled &&
    meson dist -C "$scratch/clone/build" --no-tests --formats gztar &&
    mkdir -p "$scratch/deb/source" &&
    tar -xf "$scratch"/clone/build/meson-dist/*.tar.gz -C "$scratch/deb/source" --strip-components=1
}

from_clone() {
  install_into "$scratch/clone/build" "$scratch/a prefix" && rm -rf "$scratch/clone"
}

# The stage fpga builds and installs the HAT's files, which take long.
build_package() {
  cd "$scratch/deb/source" &&
    DEB_BUILD_OPTIONS="nocheck noopt noautodbgsym parallel=$jobs" DEB_CFLAGS_STRIP=-g \
      dpkg-buildpackage --no-sign --build-profiles=nocheck,pkg.gst-sonylcd.nohat -Zgzip &&
    cd .. && dpkg-deb --extract ./*.deb root
}

# The package's build has compiled the tarball, and few objects hold the prefix.
from_tarball() {
  local build=("$scratch"/deb/source/obj-*)
  meson configure "${build[0]}" --prefix="$scratch/opt" --libdir=lib64 \
    -Dudev-rules-dir=lib/udev/rules.d &&
    install_into "${build[0]}" "$scratch/opt" && rm -rf "$scratch/deb/source"
}

package_is_clean() {
  lintian --allow-root --fail-on error,warning "$scratch"/deb/*.changes
}

# Files lie where Debian's GStreamer and udev look, and every device is built in.
package_is_complete() {
  local files=$scratch/deb/root control expected
  control=$(dpkg-deb --field "$scratch"/deb/*.deb)
  for expected in "Version: $(sed -n "s/^  version: '\(.*\)',/\1/p" meson.build)"$'\n' \
    libftdi1 libosmo-fl2k liborc libdeflate; do
    [[ $control == *"$expected"* ]] || die "The package lacks $expected."
  done
  ls "$files$(pkg-config --variable=pluginsdir gstreamer-1.0)"/libgstsonylcd{,sink}.so \
    "$files"/usr/share/doc/gstreamer1.0-sonylcd/{guide/cookbook.md,examples/viewfinder.c} \
    "$files/lib/udev/rules.d/60-sonylcd.rules"
}

# As a new user, whose one setting is the plugin path.
bare() {
  env -i PATH=/usr/bin:/bin HOME="$PWD" GST_PLUGIN_PATH="${plugins:-}" "$@"
}

# works PREFIX
works() {
  local prefix=$1 home plugins element output
  plugins=$(dirname "$(find "$prefix" -name libgstsonylcd.so)")
  home=$(mktemp -dp "$scratch") && cd "$home" || return

  for element in deltaconvert lcdencode lcdpreview sonylcdsink; do
    output=$(bare gst-inspect-1.0 "$element")
    [[ $output == *" $plugins/libgstsonylcd"* ]] || die "$element is not from $plugins."
  done
  output=$(bare gst-launch-1.0 -v videotestsrc num-buffers=2 ! \
    deltaconvert @preset=camera-screen ! lcdencode ! tee name=samples \
    samples. ! queue ! sonylcdsink device=virtual \
    samples. ! queue ! lcdpreview ! fakesink) || die "$output"
  [[ $output == *"video/x-lcd-samples, panel=(string)acx306bku"* ]] ||
    die "The preset had no effect."

  # The command needs no plugin path.
  plugins=
  bare "$prefix/bin/sonylcd" show lcx005bkb >mine.panel &&
    bare "$prefix/bin/sonylcd" check mine.panel &&
    ls "$prefix"/share/man/man1/sonylcd.1* \
      "$prefix/share/gstreamer-1.0/presets/GstDeltaConvert.prs"
}

# The command finds the sink under the prefix that it was built for.
command_shows_a_pattern() {
  bare "$1/bin/sonylcd" pattern gamma --device=virtual --seconds=0.1
}

works_in_place() {
  works "$1" && command_shows_a_pattern "$1"
}

# Packaging keeps only one core busy for much of its time, so these overlap.
step "make a tarball from a clone" clone_and_pack || exit
step "install from the clone" from_clone &&
  step "the clone's installation works" works_in_place "$scratch/a prefix" &
if step "build the Debian package" build_package; then
  step "lintian finds nothing" package_is_clean &
  step "install from the tarball" from_tarball &&
    step "the tarball's installation works" works_in_place "$scratch/opt"
  step "the package is complete" package_is_complete
  step "the package's contents work" works "$scratch/deb/root/usr"
fi
wait

#!/usr/bin/env bash
# SPDX-License-Identifier: LGPL-2.1-or-later
# Redraws the picture of docs/guide/colour.md: a source, and the ACX306BKU's glass with each gamut.
# Usage: tools/figures/colour.sh [BUILD]
# It needs python3-skimage, for the photograph.
set -euo pipefail

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
export GST_PLUGIN_PATH=${1:-$root/build}
samples=$(/usr/bin/python3 -c 'import skimage.data; print(skimage.data.__path__[0])')
size=video/x-raw,width=360,height=270,pixel-aspect-ratio=1/1
line=()
places=()

# add LABEL ELEMENT...: the next picture to the right.
add() {
  local n=${#places[@]}
  line+=(source. ! queue ! "${@:2}" ! "$size" ! videoconvert !
    textoverlay "text=$1" valignment=top halignment=left 'font-desc=Sans 26' ! "all.sink_$n")
  places+=("sink_$n::xpos=$((n * 366))")
}

add source videoscale
for gamut in native match; do
  add "$gamut" deltaconvert panel=acx306bku fit=stretch "gamut=$gamut" ! lcdpreview primaries=panel
done

gst-launch-1.0 -q filesrc "location=$samples/rocket.jpg" ! jpegdec ! videoconvert ! \
  video/x-raw,format=RGB ! videocrop left=35 right=36 ! tee name=source "${line[@]}" \
  compositor name=all background=white "${places[@]}" ! videoconvert ! video/x-raw,format=Y444 ! \
  jpegenc quality=90 ! filesink "location=$root/docs/images/gamut.jpg"

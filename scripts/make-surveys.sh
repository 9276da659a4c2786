#!/usr/bin/env bash
# Has GDAL and OpenEXR write grids of random sizes, types and byte orders, and notes what each reads back.
# Usage: scripts/make-surveys.sh [FOLDER [FILES_OF_EACH_FORMAT [LONGEST_SIDE [SEED]]]]
set -euo pipefail
cd "$(dirname "$0")/.."
. scripts/packages.sh
need_packages gdal-bin openimageio-tools binutils
bumps=$PWD/fixtures/other-tools/bumps.asc
folder=${1:-fixtures/surveys} count=${2:-10} longest=${3:-24} RANDOM=${4:-1}
work=$(mktemp -d) && trap 'rm -rf "$work"' EXIT
mkdir -p "$folder" && cd "$folder"
export GDAL_PAM_ENABLED=NO
: > answers.txt

# Sets a variable to one of the other arguments. Each comes in turn, and then they come at random.
pick() { local choices=("${@:2}") && printf -v "$1" %s "${choices[turn < $# - 1 ? turn : RANDOM % ($# - 1)]}"; }

# Writes ground of a new size, in the given type, with cells of whole metres.
ground() {
  local low=-400 high=3000
  case $1 in Byte) low=5 high=250 ;; UInt16) low=10 high=60000 ;; UInt32) low=10 ;; esac
  width=$((2 + RANDOM % (longest - 1))) height=$((2 + RANDOM % (longest - 1))) cell=$((1 + RANDOM % 30))
  # GDAL takes the samples of a USGS model to lie on multiples of its cell.
  local edges
  mapfile -t edges < <(printf '%s\n' 16000 $((130000 + height)) $((16000 + width)) 130000 | awk "{ printf \"%.1f\\n\", (\$1 - 0.5) * $cell }")
  gdal_translate -q -srcwin 5 0 35 30 -outsize $width $height -r cubic -a_nodata none -ot "$1" -scale 20 65 $low $high \
    -a_srs EPSG:32610 -a_ullr "${edges[@]}" "$bumps" "$work/ground.tif"
}

# The CRC-32 of the first band as floats with the north row first, the cell size, and the name.
note() {
  gdal_translate -q -of ENVI -ot Float32 -b 1 "${2:-$1}" "$work/read"
  echo "$(gzip -c "$work/read" | tail -c 8 | od -An -N4 -tx4 | xargs) $cell $1" >> answers.txt
}

# GDAL reads either byte order, but writes only the machine's. So every other grid is turned around.
swap_bytes() {
  local bytes=$((${type//[^0-9]/} + 0))
  if ((bytes > 0 && RANDOM % 2)); then
    objcopy -I binary -O binary --reverse-bytes=$((bytes / 8)) "$1"
    sed -i -e 's/byte order = 0/byte order = 1/' -e 's/^\(BYTEORDER *\)I/\1M/' "${1%.*}.hdr"
  fi
}

type='' layout='' ending='' compression='' heading=''
for ((turn = 0; turn < count; turn++)); do
  pick type Byte Int16 UInt16 Int32 UInt32 Float32 Float64 && pick layout BSQ BIL BIP && pick ending bil bsq dat img
  bands=(-b 1) && ((RANDOM % 2)) && bands+=(-b mask)
  ground "$type"
  gdal_translate -q -of ENVI -ot "$type" -co INTERLEAVE="$layout" "${bands[@]}" "$work/ground.tif" "envi-$turn.$ending"
  swap_bytes "envi-$turn.$ending" && note "envi-$turn.$ending"

  pick type Float32 Byte Int16 UInt16 Int32 UInt32 && ending=bil && [ "$type" = Float32 ] && ending=flt
  ground "$type"
  gdal_translate -q -of EHdr -ot "$type" "${bands[@]}" "$work/ground.tif" "esri-$turn.$ending"
  swap_bytes "esri-$turn.$ending" && note "esri-$turn.$ending"

  pick type Int16 Int32 Float32 && ground "$type"
  gdal_translate -q -of BT "$work/ground.tif" "terrain-$turn.bt" && note "terrain-$turn.bt"

  pick type Float32 Int16 && pick ending hf2 hfz hf2.gz && ground "$type"
  gdal_translate -q -of HF2 -co COMPRESS="$([ "$ending" = hf2 ] && echo NO || echo YES)" -co BLOCKSIZE=$((8 << RANDOM % 5)) \
    "$work/ground.tif" "l3dt-$turn.$ending" && note "l3dt-$turn.$ending"

  pick type Float32 Int16 Float64 && pick layout ' ' , ';' $'\t' && pick heading NO YES && ground "$type"
  gdal_translate -q -of XYZ -co COLUMN_SEPARATOR="$layout" -co ADD_HEADER_LINE="$heading" "$work/ground.tif" "points-$turn.xyz"
  note "points-$turn.xyz"

  # Each profile of this format takes a kilobyte.
  ((turn % 3)) || { ground Int16 && gdal_translate -q -of USGSDEM "$work/ground.tif" "usgs-$turn.dem" && note "usgs-$turn.dem"; }

  pick compression zip piz none rle zips pxr24 b44 b44a dwaa dwab && pick type half float && ground Float32 && cell=0
  shape=(--chnames Y) && ((RANDOM % 2)) && shape=(--ch "0,0,0,A=1.0" --chnames "R,G,B,A")
  ((RANDOM % 3)) || shape+=(--tile 16 16)
  gdal_translate -q -co PROFILE=BASELINE -scale -400 3000 0 1 "$work/ground.tif" "$work/plain.tif"
  oiiotool --nosoftwareattrib "$work/plain.tif" "${shape[@]}" -d "$type" --compression "$compression" -o "height-$turn.exr"
  oiiotool "height-$turn.exr" --ch 0 -d float -o "$work/back.tif" && note "height-$turn.exr" "$work/back.tif"
done

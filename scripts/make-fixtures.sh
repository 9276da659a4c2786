#!/usr/bin/env bash
# Has GDAL and ImageMagick write fixtures/other-tools/ and fixtures/geotiff/, so that the tests have independent answers.
set -euo pipefail
cd "$(dirname "$0")/.."
. scripts/packages.sh
need_packages gdal-bin imagemagick webp zip
mkdir -p fixtures/other-tools
cd fixtures/other-tools
export GDAL_PAM_ENABLED=NO

# 40 x 30 bumps on a slope, with one no-data cell.
awk 'BEGIN {
  print "ncols 40\nnrows 30\nxllcorner 0\nyllcorner 0\ncellsize 1\nNODATA_value -9999"
  for (y = 29; y >= 0; y--) for (x = 0; x < 40; x++)
    printf "%.2f%s", (x == 3 && y == 4) ? -9999 : 30 + x / 2 + y / 4 + 4 * sin(x / 3) * cos(y / 2), x < 39 ? " " : "\n"
}' > bumps.asc
gdaldem hillshade -q bumps.asc hillshade-315-45.png
gdaldem hillshade -q -az 100 -alt 20 bumps.asc hillshade-100-20.png
gdal_translate -q -a_srs EPSG:4326 -a_ullr 10 45.015 10.04 44.985 -co COMPRESS=LZW -co PREDICTOR=3 bumps.asc degrees.tif
gdal_translate -q -a_srs EPSG:2227 -a_ullr 0 300 400 0 -ot Int16 \
  -co TILED=YES -co BLOCKXSIZE=16 -co BLOCKYSIZE=16 -co ENDIANNESS=BIG -co COMPRESS=DEFLATE bumps.asc feet.tif

# 32 x 24 of 20% grey, with a white block in the north-west and a pure red one in the south-east.
blocks() { convert -size 32x24 xc:'#333333' +antialias -fill white -draw 'rectangle 0,0 7,7' -fill "$1" -draw 'rectangle 24,16 31,23' -strip "${@:2}"; }
blocks red PNG8:blocks-palette.png
blocks red -alpha set -depth 16 PNG64:blocks-rgba16.png
blocks '#808080' -type GrayscaleAlpha -define png:color-type=4 -define png:bit-depth=16 -interlace PNG blocks-grey-alpha16.png
blocks red -type Palette BMP3:blocks-palette.bmp
blocks red blocks.gif
blocks red -quality 100 -sampling-factor 1x1 blocks.jpg
blocks red -type Palette -depth 8 -compress LZW blocks-palette.tif
blocks red -type TrueColor -depth 16 -interlace Plane -compress Zip blocks-planar16.tif
blocks '#808080' -type GrayscaleAlpha -depth 8 -compress RLE blocks-grey-alpha.tif
blocks '#808080' -type Grayscale -depth 16 -compress Zip blocks-grey16.tif

# The bumps as downloads, and packed into colours.
gzip -nc bumps.asc > bumps.asc.gz
rm -f bumps.zip && zip -qX bumps.zip degrees.tif blocks.jpg
coded() {
  awk -v offset="$1" -v steps="$2" 'NR == 1 { print "P3 40 30 255" } NR > 6 {
    for (i = 1; i <= NF; i++) { code = $i == -9999 ? 0 : int(($i + offset) * steps + 0.5); print int(code / 65536), int(code / 256) % 256, code % 256 }
  }' bumps.asc | convert ppm:- -strip "PNG24:$3.png"
  cwebp -quiet -lossless "$3.png" -o "$3.webp"
}
coded 10000 10 bumps-terrain-rgb
coded 32768 256 bumps-terrarium
cwebp -quiet -q 80 bumps-terrarium.png -o lossy.webp

# The bumps in each way that a GeoTIFF can tell its unit, its place and its hole.
survey() { gdal_translate -q -co COMPRESS=DEFLATE "${@:2}" "survey-$1.tif"; }
utm=(-a_srs EPSG:32610 -a_ullr 500000 4000300 500400 4000000)
survey survey-feet -a_srs EPSG:2227+6360 -a_ullr 0 300 400 0 -scale 0 1200 0 3937 bumps.asc
survey feet -a_srs EPSG:2222+8228 -a_ullr 0 300 400 0 -scale 0 3048 0 10000 bumps.asc
survey scaled "${utm[@]}" -ot UInt16 -scale 10 70 0 60000 -a_nodata 0 -a_scale 0.001 -a_offset 10 bumps.asc
survey unnamed-degrees -a_ullr 10 45.015 10.04 44.985 bumps.asc
survey mercator -a_srs EPSG:3857 -a_ullr 0 8400038 800 8399438 bumps.asc
survey undeclared "${utm[@]}" -a_nodata none bumps.asc
survey bands "${utm[@]}" -ot Float32 -b 1 -b mask -b mask -co INTERLEAVE=PIXEL bumps.asc
survey white-is-zero "${utm[@]}" -co PHOTOMETRIC=MINISWHITE bumps.asc
survey masked --config GDAL_TIFF_INTERNAL_MASK YES "${utm[@]}" -ot UInt16 -scale 0 1 0 1000 -a_scale 0.001 -mask mask -a_nodata none bumps.asc
survey alpha "${utm[@]}" -ot UInt16 -scale_1 0 1 0 1000 -a_scale 0.001 -b 1 -b mask -co ALPHA=YES -a_nodata none bumps.asc
survey overviews "${utm[@]}" bumps.asc && gdaladdo -q survey-overviews.tif 2 4
gdal_translate -q "${utm[@]}" -co COMPRESS=LERC bumps.asc ../brought/lerc.tif

# Every type in every compression and tiling. The sizes, predictors, byte orders and bands take turns.
rm -rf ../geotiff && mkdir ../geotiff && cd ../geotiff
work=$(mktemp -d) && trap 'rm -rf "$work"' EXIT
note() {
  gdal_translate -q -of ENVI -ot Float32 -b 1 "$1" "$work/read"
  echo "$(gzip -c "$work/read" | tail -c 8 | od -An -N4 -tx4 | xargs) $1" >> gdal.txt
}
sizes=("23 17" "32 16" "17 35" "33 9")
extras=("" "-co ENDIANNESS=BIG" "-co BIGTIFF=YES" "-b 1 -b 1" "-co BIGTIFF=YES -co ENDIANNESS=BIG" "-b 1 -b 1 -co INTERLEAVE=BAND" "")
tilings=("-co BLOCKYSIZE=5" "-co TILED=YES -co BLOCKXSIZE=16 -co BLOCKYSIZE=16" "-co TILED=YES -co BLOCKXSIZE=32 -co BLOCKYSIZE=16")
turn=0
for type in Byte:0:250 Int16:-400:3000 UInt16:0:9000 Int32:-400:3000 UInt32:0:3000 Float32:-400:3000 Float64:-400:3000; do
  IFS=: read -r name low high <<<"$type"
  for compression in NONE LZW DEFLATE ZSTD PACKBITS; do
    for tiling in 0 1 2; do
      turn=$((turn + 1)) predictor=()
      case $compression-$name in
        NONE-* | PACKBITS-*) ;;
        *-Float*) predictor=(-co PREDICTOR=$((1 + (turn + turn / 3) % 3))) ;;
        *) predictor=(-co PREDICTOR=$((1 + turn % 2))) ;;
      esac
      # GDAL 3.6 cannot read back the big-endian floats that it writes with their own predictor.
      extra=${extras[turn % 7]}
      [ "${predictor[1]:-}" != PREDICTOR=3 ] || extra=${extra/-co ENDIANNESS=BIG/}
      # shellcheck disable=SC2086
      gdal_translate -q "${utm[@]}" -srcwin 5 0 35 30 -outsize ${sizes[turn % 4]} -r cubic -a_nodata none -ot "$name" -scale 20 65 "$low" "$high" \
        -co COMPRESS=$compression "${predictor[@]}" ${tilings[tiling]} $extra ../other-tools/bumps.asc "$name-$compression-$tiling.tif"
      note "$name-$compression-$tiling.tif"
    done
  done
done
gdal_translate -q "${utm[@]}" -srcwin 5 0 35 30 -a_nodata none -co NBITS=16 ../other-tools/bumps.asc half-floats.tif && note half-floats.tif
gdal_translate -q "${utm[@]}" -srcwin 5 0 35 30 -a_nodata none -ot UInt16 -co NBITS=11 ../other-tools/bumps.asc eleven-bits.tif && note eleven-bits.tif
note ../brought/zstd.tif
note ../brought/tiled-lzw.tif

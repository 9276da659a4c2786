#!/usr/bin/env bash
# Has GDAL and ImageMagick write fixtures/other-tools/, so that the tests have independent answers.
set -euo pipefail
cd "$(dirname "$0")/.."
. scripts/packages.sh
need_packages gdal-bin imagemagick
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

// For each place: how much sun it gets, how much sky it sees, and whether it is a ridge or a hollow.

#include "ground"
#include "whole"

#ifdef FRAGMENT
const int SUN_STEPS = 22;
const int DIRECTIONS = 6;

void main() {
  vec2 place = (0.5 + 0.5 * across) * extent() - 0.5 * spacing;
  float height = surfaceAt(place);

  float sunSlope = sun.z / length(sun.xy), skyline = -1.0;
  float first = 1.5 * spacing, last = max((summit - foot) / sunSlope, 2.0 * first);
  for (int step = 0; step < SUN_STEPS; step++) {
    float distance = first * pow(last / first, float(step) / float(SUN_STEPS - 1));
    vec2 there = place + normalize(sun.xy) * distance;
    if (there == clamp(there, vec2(0.0), extent())) skyline = max(skyline, (surfaceAt(there) - height) / distance);
  }

  float hidden = 0.0, hollow = 0.0;
  float reach = max(2.0 * spacing, 3.0 * pow(max(extent().x, extent().y) / 256.0, 0.45));
  for (int turn = 0; turn < DIRECTIONS; turn++) {
    float angle = 6.2832 * float(turn) / float(DIRECTIONS);
    vec2 way = reach * vec2(cos(angle), sin(angle));
    float beside = (surfaceAt(place + way) - height) / reach;
    float beyond = (surfaceAt(place + 3.5 * vec2(-way.y, way.x)) - height) / (3.5 * reach);
    hollow += beside + beyond;
    hidden += sin(atan(max(beside, 0.0))) + sin(atan(max(beyond, 0.0)));
  }
  float count = 2.0 * float(DIRECTIONS);
  pixel = vec4(ramp(sunSlope + 0.09, sunSlope - 0.09, skyline), 1.0 - 1.25 * hidden / count, 0.5 + 1.6 * hollow / count, 1.0);
}
#endif

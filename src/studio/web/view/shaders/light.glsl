// For each place: how much sun it gets, how much sky it sees, and the viewer's noise.

#include "ground"
#include "whole"

#ifdef FRAGMENT
const int SUN_STEPS = 22;
const int DIRECTIONS = 6;

float towards(vec2 node, vec2 place) {
  uvec2 whole = uvec2(ivec2(node) + 4096);
  uint bits = (whole.x * 0x2c1b3c6du) ^ (whole.y * 0x297a2d39u);
  float angle = float(((bits ^ (bits >> 15)) * 0x6b43a9b5u) >> 16) * (6.2832 / 65536.0);
  return dot(vec2(cos(angle), sin(angle)), place - node);
}

float perlin(vec2 place) {
  vec2 node = floor(place), share = smoothstep(0.0, 1.0, place - node);
  return mix(mix(towards(node, place), towards(node + vec2(1, 0), place), share.x),
             mix(towards(node + vec2(0, 1), place), towards(node + 1.0, place), share.x), share.y);
}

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

  float hidden = 0.0;
  float reach = max(2.0 * spacing, 3.0 * pow(max(extent().x, extent().y) / 256.0, 0.45));
  for (int turn = 0; turn < DIRECTIONS; turn++) {
    float angle = 6.2832 * float(turn) / float(DIRECTIONS);
    vec2 way = reach * vec2(cos(angle), sin(angle));
    float beside = (surfaceAt(place + way) - height) / reach;
    float beyond = (surfaceAt(place + 3.5 * vec2(-way.y, way.x)) - height) / (3.5 * reach);
    hidden += sin(atan(max(beside, 0.0))) + sin(atan(max(beyond, 0.0)));
  }
  // Its pattern differs from viewer to viewer, and this one has the same sizes.
  float wobble = 13.0 * perlin(place / 22.1) + 4.5 * perlin(place / 4.9) + 2.25 * perlin(place / 2.5);
  float count = 2.0 * float(DIRECTIONS);
  pixel = vec4(ramp(sunSlope + 0.09, sunSlope - 0.09, skyline), 1.0 - 1.25 * hidden / count, 0.5 + wobble / MOST_WOBBLE, 1.0);
}
#endif

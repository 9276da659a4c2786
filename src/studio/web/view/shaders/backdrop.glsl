// The sky, and the open sea that lies round every region.

#include "air"
#include "whole"

#ifdef FRAGMENT
#include "sea"

uniform sampler2D coverMap;

const float SHELF = 30.0;

vec3 sky(vec3 ray) {
  vec2 overhead = ray.xy / (abs(ray.z) + 0.09) + seconds * 0.004;
  float cloud = texture(noise, overhead / 11.0).r + 0.22 * (texture(noise, overhead / 2.3).r - 0.5);
  vec3 colour = mix(clearSky(ray), vec3(1.25, 1.2, 1.15) - 1.3 * max(cloud - 0.66, 0.0), 0.85 * ramp(0.55, 0.75, cloud) * ramp(0.0, 0.09, ray.z));
  return colour + 6.0 * ramp(0.9995, 0.9998, dot(ray, sun));
}

void main() {
  vec3 ray = normalize(forward + across.x * spread.x * right + across.y * spread.y * up);
  vec3 point = eye + ray * (water - eye.z) / min(ray.z, -1e-4);
  // The water inside the region's edge runs on outside it, and deepens.
  vec2 edge = clamp(point.xy, vec2(0.0), extent());
  float nearness = ramp(SHELF, 0.0, length(point.xy - edge)) * textureLod(coverMap, edge / extent(), 0.0).r;
  float inside = water - heightAt(edge);
  float depth = mix(OPEN_SEA_DEPTH, inside > 0.0 ? max(inside, 0.6) : min(0.6 - 2.0 * inside, 5.0), nearness);
  vec3 above = sky(ray), below = throughAir(sea(point, depth, 1.0, SAND), point);
  pixel = develop(ray.z < 0.0 ? below : above);
}
#endif

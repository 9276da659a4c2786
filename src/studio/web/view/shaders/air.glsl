// The camera, the light and the sky. Colours are linear until `develop`.

#include "ground"

uniform vec3 eye, forward, right, up;
uniform vec2 spread;
uniform float near, haze, drawDistance, seconds;
uniform sampler2D noise, lightMap, shadowMap;

const vec3 SUNLIGHT = vec3(2.45, 2.15, 1.7);
const vec3 SKYLIGHT = vec3(0.33, 0.45, 0.64);
// A texture's white sends back this share of the light.
const float ALBEDO = 0.85;
const vec3 HORIZON = vec3(0.66, 0.78, 0.88);
const vec3 ZENITH = vec3(0.12, 0.30, 0.70);

// There is no far limit: depth only nears 1.
vec4 project(vec3 point) {
  vec3 offset = point - eye;
  float depth = dot(offset, forward);
  return vec4(vec2(dot(offset, right), dot(offset, up)) / spread, depth - 2.0 * near, depth);
}

// How much of the sun the plants and rocks hide.
float shadowAt(vec2 place, float blur) { return textureLod(shadowMap, place / extent(), blur).r; }

vec3 clearSky(vec3 ray) {
  float toSun = max(dot(ray, sun), 0.0);
  return mix(HORIZON, ZENITH, 1.0 - exp(-4.2 * max(ray.z, 0.0))) + vec3(0.5, 0.4, 0.24) * pow(toSun, 7.0);
}

vec3 lit(vec3 colour, vec3 normal, float sunshine, float openness) {
  vec3 bounce = vec3(0.16, 0.16, 0.09) * (1.0 - normal.z);
  return colour * (SUNLIGHT * max(dot(normal, sun), 0.0) * sunshine + (SKYLIGHT * (0.6 + 0.4 * normal.z) + bounce) * openness);
}

vec3 throughAir(vec3 colour, vec3 point) {
  float distance = length(point - eye);
  vec3 ray = (point - eye) / distance;
  // Blue is scattered first.
  vec3 kept = exp2(-pow(distance / haze, 1.25) * vec3(0.8, 1.0, 1.3));
  return mix(clearSky(ray), colour, kept * ramp(drawDistance, 0.8 * drawDistance, distance));
}

// Rolls the highlights off, as film does.
vec4 develop(vec3 colour) {
  colour = colour * (1.0 + 0.35 * colour) / (0.95 + 0.3 * colour + 0.35 * colour * colour);
  return vec4(pow(min(colour, 1.0), vec3(1.0 / 2.2)), 1.0);
}

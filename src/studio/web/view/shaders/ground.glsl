// One piece of land. Places are metres from its south-west corner.

uniform sampler2D heightMap;
uniform vec2 corner, samples;
uniform float spacing, water, summit, foot;
uniform vec3 sun;

// The metres that the light map's blue spans.
const float MOST_WOBBLE = 28.0;

vec2 extent() { return samples * spacing; }

// For the maps that have a pixel at each sample.
vec2 onSamples(vec2 place) { return (place / spacing + 0.5) / samples; }

float heightOfSample(ivec2 at) { return texelFetch(heightMap, clamp(at, ivec2(0), ivec2(samples) - 1), 0).r; }

float heightAt(vec2 place) {
#ifdef FILTERS_FLOATS
  return textureLod(heightMap, onSamples(place), 0.0).r;
#else
  ivec2 at = ivec2(floor(place / spacing));
  vec2 share = fract(place / spacing);
  return mix(mix(heightOfSample(at), heightOfSample(at + ivec2(1, 0)), share.x),
             mix(heightOfSample(at + ivec2(0, 1)), heightOfSample(at + 1), share.x), share.y);
#endif
}

float surfaceAt(vec2 place) { return max(heightAt(place), water); }

// As smoothstep, but the edges may come in either order.
float ramp(float from, float to, float value) { return smoothstep(0.0, 1.0, (value - from) / (to - from)); }

// The shadow of a tree, or of the avatar: a soft patch that darkens the ground.

#include "air"

#ifdef VERTEX
#include "tree-size"

layout(location = 0) in vec4 vertex;
layout(location = 1) in vec4 caster;
out vec2 across, place;
flat out vec2 look;

void main() {
  bool isPerson = caster.w < 0.0;
  float height = isPerson ? 1.9 : heightOf(caster);
  float width = isPerson ? 0.42 : height * mix(0.5, 0.32, coniferOf(caster));
  vec2 away = -normalize(sun.xy);
  across = vertex.xy;
  place = caster.xy + away * height * (0.55 + 0.8 * vertex.x) + vec2(-away.y, away.x) * width * vertex.y;
  vec3 point = vec3(place, surfaceAt(place));
  float distance = length(point - eye), aloft = caster.z - surfaceAt(caster.xy);
  look = vec2(ramp(3.0, 0.0, aloft) * exp2(-distance / haze) * step(distance, 0.9 * drawDistance), isPerson ? 0.0 : 1.0);
  // A flat patch would sink into curved ground, so it is drawn nearer the eye, along the same line of sight.
  gl_Position = project(mix(point, eye, min(0.3, 0.3 * height / distance)));
}
#else
in vec2 across, place;
// Its strength, and how much it is dappled.
flat in vec2 look;
out vec4 pixel;

void main() {
  float dapple = look.y * (texture(noise, place / 7.0).r - 0.5);
  float sunshine = texture(lightMap, onSamples(place)).r;
  float shadow = look.x * ramp(0.95, 0.5, length(across) + 0.8 * dapple) * ramp(1.0, 0.9, length(across)) * (0.25 + 0.75 * sunshine);
  pixel = vec4(mix(vec3(1.0), vec3(0.62, 0.68, 0.78), shadow), 1.0);
}
#endif

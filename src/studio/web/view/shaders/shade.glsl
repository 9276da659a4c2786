// The avatar's shadow: a soft patch that darkens the ground.

#include "air"

#ifdef VERTEX
layout(location = 0) in vec4 vertex;
layout(location = 1) in vec4 person;
out vec2 across, place;
flat out float strength;

const vec2 SIZE = vec2(1.9, 0.42);

void main() {
  vec2 away = -normalize(sun.xy);
  across = vertex.xy;
  place = person.xy + away * SIZE.x * (0.55 + 0.8 * vertex.x) + vec2(-away.y, away.x) * SIZE.y * vertex.y;
  vec3 point = vec3(place, surfaceAt(place));
  float distance = length(point - eye);
  strength = ramp(3.0, 0.0, person.z - surfaceAt(person.xy)) * exp2(-distance / haze);
  // A flat patch would sink into curved ground, so it is drawn nearer the eye, along the same line of sight.
  gl_Position = project(mix(point, eye, min(0.3, 0.3 * SIZE.x / distance)));
}
#else
in vec2 across, place;
flat in float strength;
out vec4 pixel;

void main() {
  float sunshine = texture(lightMap, onSamples(place)).r * (1.0 - shadowAt(place, 0.0));
  float shadow = strength * ramp(0.95, 0.5, length(across)) * (0.25 + 0.75 * sunshine);
  pixel = vec4(mix(vec3(1.0), vec3(0.62, 0.68, 0.78), shadow), 1.0);
}
#endif

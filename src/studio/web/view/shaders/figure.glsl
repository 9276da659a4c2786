// One part of the avatar: a capsule between two balls.

#include "air"

#ifdef VERTEX
layout(location = 0) in vec4 vertex;
// Each is a centre and a radius.
uniform vec4 lower, upper;
out vec3 point, normal;

void main() {
  vec4 end = mix(lower, upper, vertex.w);
  vec3 axis = normalize(upper.xyz - lower.xyz), aside = normalize(cross(axis, vec3(0.53, 0.31, -0.79)));
  normal = mat3(aside, cross(axis, aside), axis) * vertex.xyz;
  point = end.xyz + end.w * normal;
  gl_Position = project(point);
}
#else
uniform vec3 colour;
in vec3 point, normal;
out vec4 pixel;

void main() {
  pixel = develop(throughAir(lit(colour, normalize(normal), 0.8 * texture(lightMap, onSamples(point.xy)).r, 1.2), point));
}
#endif

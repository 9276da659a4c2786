// The parts of the builds, as plain boxes.

#include "air"

#ifdef VERTEX
layout(location = 0) in vec4 vertex;
// Its number, whether it is released, and whether it is pointed at.
layout(location = 1) in vec4 copy;
uniform sampler2D boxMap;
out vec3 point;
flat out vec3 colour;

const int BOXES_IN_A_ROW = 100;
const vec3 KEPT = vec3(0.62, 0.55, 0.44), RELEASED = vec3(0.55, 0.07, 0.04);

vec3 vectorOf(int which) {
  ivec2 at = ivec2(12 * (int(copy.x) % BOXES_IN_A_ROW) + 3 * which, int(copy.x) / BOXES_IN_A_ROW);
  return vec3(texelFetch(boxMap, at, 0).r, texelFetch(boxMap, at + ivec2(1, 0), 0).r, texelFetch(boxMap, at + ivec2(2, 0), 0).r);
}

void main() {
  point = vectorOf(0) + mat3(vectorOf(1), vectorOf(2), vectorOf(3)) * vertex.xyz;
  colour = mix(mix(KEPT, RELEASED, copy.y), vec3(0.95, 0.7, 0.15), 0.5 * copy.z);
  gl_Position = project(point);
}
#else
in vec3 point;
flat in vec3 colour;
out vec4 pixel;

void main() {
  vec3 normal = normalize(cross(dFdx(point), dFdy(point)));
  pixel = develop(throughAir(lit(colour, faceforward(normal, point - eye, normal), 0.7, 1.2), point));
}
#endif

// A road's surface, or water above the sea. A viewer gives that water no waves: its texture only slides.

#include "air"

#ifdef VERTEX
layout(location = 0) in vec4 at;
layout(location = 1) in vec4 facing;
uniform float flow;
out vec3 point, normal;
out vec2 onPhoto;

void main() {
  point = at.xyz;
  normal = facing.xyz;
  onPhoto = vec2(at.w + fract(seconds * flow), facing.w);
  // Far ground is drawn coarsely, and would show through. So this is drawn nearer, along the same line of sight.
  gl_Position = project(mix(point, eye, 0.002 * ramp(30.0, 200.0, length(point - eye))));
}
#else
uniform sampler2D photo;
uniform float opacity;
in vec3 point, normal;
in vec2 onPhoto;
out vec4 pixel;

void main() {
  vec2 light = texture(lightMap, onSamples(point.xy)).rg * (1.0 - vec2(0.92, 0.15) * texture(shadowMap, point.xy / extent()).r);
  vec3 colour = lit(ALBEDO * texture(photo, onPhoto).rgb, normalize(normal), light.r, light.g);
  pixel = vec4(develop(throughAir(colour, point)).rgb, opacity);
}
#endif

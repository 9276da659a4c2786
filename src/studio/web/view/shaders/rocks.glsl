// A rock, with the very mesh and texture that will be sent.

#include "prim"

#ifdef VERTEX
out vec3 point, normal;
out vec2 onStone;

void main() {
  Prim prim = thisPrim();
  int corner = 2 * (prim.first + int(vertex.x));
  vec4 at = vectorOf(models, corner), facing = vectorOf(models, corner + 1);
  point = prim.at + turned(prim.size * at.xyz, prim.turn);
  normal = turned(facing.xyz / prim.size, prim.turn);
  onStone = vec2(at.w, facing.w);
  gl_Position = place(point);
}
#else
uniform sampler2D stone;
in vec3 point, normal;
in vec2 onStone;
out vec4 pixel;

void main() {
  float clearance = point.z - heightAt(point.xy);
#ifdef SHADOW
  pixel = vec4(ramp(0.0, 0.3, clearance));
#else
  float sunshine = texture(lightMap, onSamples(point.xy + sun.xy * max(clearance, 0.0))).r;
  vec3 colour = lit(ALBEDO * texture(stone, onStone).rgb, normalize(normal), sunshine, mix(0.8, 1.25, ramp(0.0, 1.2, clearance)));
  pixel = develop(throughAir(colour, point));
#endif
}
#endif

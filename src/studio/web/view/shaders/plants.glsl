// A plant is cards of leaves and bark. plant-models.js lays them out.

#include "prim"

const int LIMB = 1, BALL = 2, TUFT = 3;
const float TILES_ACROSS = 4.0;

#ifdef VERTEX
out vec2 onTile;
out vec3 point, light;
flat out vec2 tileCorner;

void main() {
  Prim prim = thisPrim();
  int card = 4 * (prim.first + int(vertex.z));
  vec4 foot = vectorOf(models, card), tip = vectorOf(models, card + 1), side = vectorOf(models, card + 2), look = vectorOf(models, card + 3);
  int turns = int(look.w / 2.0);
  float along = 0.5 + 0.5 * vertex.y, openness = look.w - 2.0 * float(turns);
  vec3 middle = prim.at + turned(prim.size * mix(foot.xyz, tip.xyz, along), prim.turn), outward = turned(look.xyz, prim.turn);
#ifdef SHADOW
  vec3 toEye = sun;
#else
  vec3 toEye = normalize(eye - prim.at - vec3(0.0, 0.0, 0.5 * prim.size.z));
#endif
  vec3 aside = turned(prim.size.x * side.xyz, prim.turn) * vertex.x;
  if (turns == BALL) {
    vec3 level = normalize(vec3(-toEye.y, toEye.x + 1e-5, 0.0));
    float roll = 0.6 * sin(7.0 * vertex.z + copy.x);
    vec2 corner = mat2(cos(roll), sin(roll), -sin(roll), cos(roll)) * vertex.xy;
    vec3 across = corner.x * level + corner.y * cross(toEye, level);
    aside = side.x * prim.size * across;
    outward += 0.5 * across;
  } else if (turns > 0) {
    vec3 level = normalize(cross(turned(prim.size * (tip.xyz - foot.xyz), prim.turn), toEye) + 1e-6);
    aside = level * vertex.x * side.x * (turns == TUFT ? prim.tuft : prim.size.x);
    if (outward == vec3(0.0)) {
      aside *= 1.15 - 0.3 * along;
      outward = level * vertex.x + 0.6 * toEye;
    }
  }
  if (turns == TUFT) middle.z += heightAt(middle.xy) - prim.at.z;
  point = middle + aside;
  onTile = vec2(0.5 + 0.5 * vertex.x, mix(tip.w, side.w, along));
  tileCorner = vec2(mod(foot.w, TILES_ACROSS), floor(foot.w / TILES_ACROSS));
  gl_Position = place(point);
#ifdef SHADOW
  if (turns == TUFT) gl_Position = vec4(2.0);
#else
  vec3 normal = normalize(outward + vec3(0.0, 0.0, 0.25));
  float aloft = max(point.z - prim.at.z, 0.0);
  float sunshine = textureLod(lightMap, onSamples(point.xy + sun.xy * aloft), 0.0).r * (1.0 - ramp(4.0, 1.0, aloft) * shadowAt(point.xy - sun.xy * aloft, 1.0));
  // Leaves let some light through.
  float facing = max(0.25 + 0.7 * dot(normal, sun), 0.0) + 0.1;
  vec3 tint = 1.0 + vec3(0.2, 0.1, 0.0) * sin(copy.x * 12.9 + prim.at.x);
  light = tint * (SUNLIGHT * facing * sunshine * (0.25 + 0.75 * openness) + (SKYLIGHT + 0.14) * (0.75 + 0.3 * normal.z) * (0.3 + 0.8 * openness));
  if (turns == TUFT) light = tint * lit(vec3(0.9), vec3(0.0, 0.0, 1.0), sunshine, 1.1);
#endif
}
#else
uniform sampler2D foliage;
in vec2 onTile;
in vec3 point, light;
flat in vec2 tileCorner;
out vec4 pixel;

void main() {
  // Beyond this, a tile would blur into its neighbours.
  float blur = clamp(log2(256.0 * sqrt(length(dFdx(onTile)) * length(dFdy(onTile))) + 1e-3), 0.0, 5.0);
  float margin = exp2(blur) / 400.0;
  vec4 leaves = textureLod(foliage, (tileCorner + clamp(onTile, margin, 1.0 - margin)) / TILES_ACROSS, blur);
#ifdef SHADOW
  pixel = vec4(0.85 * leaves.a);
#else
  // Thin leaves would fade away with distance. Those at the camera give way to it.
  float cover = clamp(0.5 + (leaves.a - 0.5 + 0.05 * blur) * (4.0 - 0.3 * blur), 0.0, 1.0) * ramp(1.2, 2.2, length(point - eye));
  if (cover <= 0.1) discard;
  pixel = vec4(develop(throughAir(pow(leaves.rgb / leaves.a, vec3(2.2)) * light, point)).rgb, cover);
#endif
}
#endif

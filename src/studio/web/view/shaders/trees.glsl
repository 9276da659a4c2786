// A tree is a trunk and eleven clumps of leaves. Each is a square that faces the eye, shaded as if it were round.

#include "air"

#ifdef VERTEX
#include "tree-size"

layout(location = 0) in vec4 vertex;
layout(location = 1) in vec4 tree;
out vec2 across;
out vec3 point, outward;
flat out vec4 leaves;
flat out vec3 clump;

void main() {
  float height = heightOf(tree), conifer = coniferOf(tree);
  float rung = (vertex.z - 1.0) / 10.0, turn = 2.4 * vertex.z + 40.0 * tree.w;
  across = vertex.xy;
  if (vertex.z == 0.0) {
    vec3 aside = normalize(vec3(right.xy, 0.0));
    point = tree.xyz + aside * vertex.x * height * (0.021 - 0.006 * vertex.y) + vec3(0.0, 0.0, height * (0.27 + 0.33 * vertex.y));
    outward = aside * vertex.x - 0.6 * forward;
    leaves = vec4(0.075, 0.052, 0.035, 0.0);
  } else {
    // The clumps spiral up a ball, or up a cone.
    float girth = mix(0.24 * sqrt(1.0 - pow(1.75 * rung - 0.8, 2.0)), 0.1 * (1.0 - rung), conifer);
    float level = mix(0.46 + 0.38 * rung, 0.27 + 0.69 * pow(rung, 0.85), conifer);
    float radius = mix(0.185 + 0.05 * fract(turn), mix(0.17, 0.04, rung), conifer);
    vec3 centre = vec3(girth * vec2(cos(turn), sin(turn)), level);
    vec3 offset = centre + radius * (vertex.x * right + vertex.y * up);
    point = tree.xyz + height * offset;
    outward = (offset - vec3(0.0, 0.0, mix(0.58, level - 0.06, conifer))) / mix(0.4, 0.2, conifer);
    vec3 broadleaf = mix(vec3(0.050, 0.120, 0.020), vec3(0.135, 0.175, 0.030), fract(tree.w * 53.0));
    leaves = vec4(mix(broadleaf, vec3(0.028, 0.080, 0.030), conifer) * (0.7 + 0.5 * rung), 1.0);
  }
  clump = vec3(fract(turn * vec2(0.37, 0.71)), textureLod(lightMap, onSamples(tree.xy + sun.xy * height), 0.0).r);
  gl_Position = project(point);
}
#else
in vec2 across;
in vec3 point, outward;
flat in vec4 leaves;
// Where in the noise its leaves come from, and how much sun it gets.
flat in vec3 clump;
out vec4 pixel;

void main() {
  vec4 grain = texture(noise, clump.xy + 0.16 * across) - 0.5;
  float rim = (length(across) + 0.9 * grain.g + 0.35 * grain.b) * leaves.a + step(1.0, length(across)) * leaves.a;
  float cover = clamp((0.8 - rim) / (fwidth(rim) + 1e-3) + 0.5, 0.0, 1.0);
  // Leaves give way to the camera.
  cover *= ramp(2.0, 3.2, length(point - eye));
  if (cover <= 0.0) discard;
  vec3 bulge = across.x * right + across.y * up - forward * sqrt(max(1.0 - dot(across, across), 0.0));
  vec3 normal = normalize(outward + leaves.a * (0.55 * bulge + 1.3 * (grain.b * right + grain.a * up) + 0.3 * sun));
  vec3 colour = lit(leaves.rgb * (1.0 - 1.1 * grain.g), normal, clump.z * (0.35 + 0.65 * leaves.a), 1.1);
  pixel = vec4(develop(throughAir(colour, point)).rgb, cover);
}
#endif

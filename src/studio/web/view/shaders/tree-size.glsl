// A tree's build follows from where it stands and from its look, a number from 0 to 1.

uniform float treeReach;

// 1 for a conifer. They take over with height.
float coniferOf(vec4 tree) { return step(fract(tree.w * 17.0), 0.18 + ramp(8.0, 70.0, tree.z - foot)); }

// The furthest trees shrink away, so that none pops into sight.
float heightOf(vec4 tree) {
  return (3.6 + 3.2 * tree.w + 1.4 * coniferOf(tree)) * ramp(treeReach, 0.72 * treeReach, length(tree.xyz - eye));
}

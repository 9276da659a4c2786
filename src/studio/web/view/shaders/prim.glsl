// One plant or rock of the dressing. With SHADOW, it is laid along the sunlight on a map of the ground.

#include "air"

#ifdef VERTEX
layout(location = 0) in vec4 vertex;
layout(location = 1) in vec4 copy;
uniform sampler2D primMap, models;
uniform vec3 model;

struct Prim {
  vec3 at, size;
  vec4 turn;
  float tuft;
  // Where its model starts.
  int first;
};

vec4 vectorOf(sampler2D list, int number) {
  int across = textureSize(list, 0).x;
  return texelFetch(list, ivec2(number % across, number / across), 0);
}

Prim thisPrim() {
  int number = 3 * int(copy.x);
  vec4 place = vectorOf(primMap, number), turn = vectorOf(primMap, number + 1), size = vectorOf(primMap, number + 2);
  // It rides on a stroke that is under way.
  place.z += heightAt(place.xy) - turn.w;
  turn.w = sqrt(max(1.0 - dot(turn.xyz, turn.xyz), 0.0));
  return Prim(place.xyz, size.xyz, turn, size.w, int(model.x + (place.w - model.z) * model.y));
}

vec3 turned(vec3 vector, vec4 turn) { return vector + 2.0 * cross(turn.xyz, cross(turn.xyz, vector) + turn.w * vector); }

vec4 place(vec3 point) {
#ifdef SHADOW
  vec2 spot = point.xy;
  for (int step = 0; step < 3; step++) spot = mix(spot, point.xy - sun.xy / sun.z * clamp(point.z - surfaceAt(spot), 0.0, 30.0), step == 0 ? 0.8 : 0.6);
  return vec4(2.0 * spot / extent() - 1.0, 0.0, 1.0);
#else
  return project(point);
#endif
}

#endif

// The ground and the water over it, as one surface. The shore is found for each pixel, so it stays
// exact however coarse the triangles are.

#include "air"

#ifdef VERTEX
// See patches.js for both.
layout(location = 0) in vec4 vertex;
layout(location = 1) in vec4 tile;
out vec3 point;
flat out vec2 wall;

void main() {
  vec2 place = min(tile.xy + vertex.xy * tile.z, extent());
  float height = max(heightOfSample(ivec2(round(place / spacing))), water);
  int side = int(vertex.z) - 1;
  bool isWall = side >= 0 && (int(tile.w) >> side & 1) == 1;
  wall = isWall ? vec2(side < 2, side >= 2) * float(side % 2 * 2 - 1) : vec2(0.0);
  if (vertex.w > 0.0) height = isWall ? water : max(height - tile.z / 8.0, water - 0.05);
  point = vec3(place + corner, height);
  gl_Position = project(point);
}
#else
#include "sea"
#include "colourings"

uniform sampler2D slopeMap, borderMap;
uniform float isNeighbour;
in vec3 point;
flat in vec2 wall;
out vec4 pixel;

const float SQUARE = 256.0;

// The cut through the land at a region's edge: turf, soil, and beds of rock.
vec3 cutFace(float surface) {
  float along = point.x + point.y, down = surface - point.z;
  vec4 grain = textureLod(noise, vec2(along, 2.0 * point.z) / 61.0, 0.5) - 0.5;
  float beds = textureLod(noise, vec2(point.z / 90.0 + 0.012 * grain.r, along / 2300.0), 0.5).g - 0.5;
  vec3 colour = mix(vec3(0.11, 0.075, 0.045), vec3(0.21, 0.175, 0.135) * (1.0 + 0.6 * beds + 0.6 * grain.b), ramp(0.3, 2.2, down + 2.0 * grain.r));
  return lit(colour * (1.0 + 0.3 * grain.g) * mix(0.6, 1.0, ramp(0.0, 1.2, point.z - water)), vec3(wall, 0.0), 0.8, 1.5);
}

// A line along each border of a region, of one width at any distance.
float border(vec2 place) {
  ivec2 square = min(ivec2(place / SQUARE), textureSize(borderMap, 0) - 1);
  vec2 inside = place - SQUARE * vec2(square), pixelSize = fwidth(place) + 1e-6;
  vec4 pixels = vec4(inside.x, min(SQUARE, extent().x - place.x + inside.x) - inside.x, inside.y, min(SQUARE, extent().y - place.y + inside.y) - inside.y) / pixelSize.xxyy;
  vec4 lines = texelFetch(borderMap, square, 0) * clamp(1.3 - pixels, 0.0, 1.0);
  return max(max(lines.x, lines.y), max(lines.z, lines.w));
}

#ifdef CHART
uniform sampler2D chartMap;

void main() {
  vec2 share = (point.xy - corner) / extent();
  // A little sharper than usual, for the soundings.
  pixel = vec4(texture(chartMap, vec2(share.x, 1.0 - share.y), -0.6).rgb * (wall == vec2(0.0) ? 1.0 : 0.6), 1.0);
}
#else
void main() {
  vec2 place = point.xy - corner;
  float height = heightAt(place), above = height - water;
  vec4 slopes = texture(slopeMap, onSamples(place));
  vec3 light = texture(lightMap, onSamples(place)).rgb;
  vec2 tilt = 2.0 * (slopes.xy + slopes.zw / 255.0) - 1.0;
  vec3 normal = vec3(tilt, sqrt(max(1.0 - dot(tilt, tilt), 1e-4)));

  vec3 colour = groundColour(Spot(vec3(point.xy, height), length(tilt) / normal.z, (light.b - 0.5) * MOST_WOBBLE));
#if defined(SLOPE) || defined(PLAN)
  // The light is softened, so that shade is not mistaken for another class.
  normal = normalize(normal + vec3(0.0, 0.0, 1.2));
  light.r = 0.7 + 0.3 * light.r;
  vec3 floorColour = SAND;
#else
  // At the region's edge it must meet the open sea's.
  vec2 toEdge = min(place, extent() - place);
  vec3 floorColour = mix(SAND, colour, ramp(0.0, 20.0, min(toEdge.x, toEdge.y)) * ramp(-6.0, -0.5, above));
#endif
  float shadow = texture(shadowMap, place / extent()).r;
  light.rg *= 1.0 - vec2(0.92, 0.15) * shadow;
  colour = lit(colour, normal, light.r, light.g);
  float shore = 0.7 * fwidth(height) + 1e-4;
  colour = mix(sea(vec3(point.xy, water), max(-above, 0.0), light.r, floorColour), colour, smoothstep(-shore, shore, above - 1e-4));
#ifdef PLAN
  colour = withGrid(colour, place);
#endif
  colour = mix(colour, vec3(1.0), 0.4 * border(place) * mix(0.35, 1.0, ramp(20.0, 150.0, length(point - eye))));
  if (wall != vec2(0.0)) colour = cutFace(height);
  colour = mix(colour, vec3(dot(colour, vec3(0.3, 0.55, 0.15))), 0.45 * isNeighbour * step(0.0, above));
  pixel = develop(throughAir(colour, point));
}
#endif
#endif

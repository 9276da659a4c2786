// What the ground looks like. One of SLOPE, PLAN, OUR_TEXTURES and STANDARD_TEXTURES is defined, unless a chart covers it.

struct Spot {
  vec3 point;
  // The rise for each metre.
  float gradient;
  // The metres by which the viewer's noise moves the textures up or down.
  float wobble;
};

#ifdef SLOPE
// The steepest to build on, the steepest to walk on, and the metres above the water that building needs.
uniform vec3 slopeLimits;

vec3 groundColour(Spot spot) {
  float blur = fwidth(spot.gradient) + 1e-4;
  vec2 within = smoothstep(-blur, blur, slopeLimits.xy - spot.gradient);
  vec3 walkable = mix(vec3(0.50, 0.40, 0.11), vec3(0.04, 0.25, 0.07), within.x * step(slopeLimits.z, spot.point.z - water));
  return mix(vec3(0.21, 0.015, 0.04), walkable, within.y);
}
#elif defined(PLAN)
// Metres between two contours.
uniform float contour;

// A line at each whole value, about so many pixels wide. Lines that crowd together fade out.
float lines(float value, float pixels) {
  float step = fwidth(value) + 1e-6;
  return clamp(0.5 + 0.5 * pixels - abs(fract(value + 0.5) - 0.5) / step, 0.0, 1.0) * ramp(0.3, 0.14, step);
}

vec3 groundColour(Spot spot) {
  float share = (spot.point.z - water) / max(summit - water, 8.0), count = spot.point.z / contour + 0.013;
  vec3 paper = mix(vec3(0.2, 0.29, 0.14), vec3(0.4, 0.31, 0.18), share);
  return mix(paper, vec3(0.16, 0.08, 0.03), max(0.45 * lines(count, 0.9), 0.85 * lines(count / 5.0, 1.4)));
}

// The parcels' squares, and every eighth line of them.
vec3 withGrid(vec3 colour, vec2 place) {
  float fine = max(lines(place.x / 4.0, 0.8), lines(place.y / 4.0, 0.8));
  float heavy = max(lines(place.x / 32.0, 1.2), lines(place.y / 32.0, 1.2));
  return mix(colour, vec3(0.02, 0.07, 0.12), max(0.16 * fine, 0.5 * heavy));
}
#else
// The low height, and the range above it.
uniform vec2 textureHeights;
uniform sampler2D ground0, ground1, ground2, ground3;

const float REPEAT = 12.0;

// The viewer's own rule, in which slope plays no part.
vec3 groundColour(Spot spot) {
  vec2 place = spot.point.xy / REPEAT;
  float number = clamp(4.0 * (spot.point.z + spot.wobble - textureHeights.x) / textureHeights.y, 0.0, 3.0);
#ifdef OUR_TEXTURES
  mat4x3 four = ALBEDO * mat4x3(texture(ground0, place).rgb, texture(ground1, place).rgb, texture(ground2, place).rgb, texture(ground3, place).rgb);
#else
  // Stand-ins for a new region's dirt, grass, mountain and rock.
  vec4 coarse = texture(noise, place) - 0.5, fine = texture(noise, 4.0 * place) - 0.5;
  mat4x3 four = mat4x3(vec3(0.36, 0.26, 0.14) * (1.0 + 0.3 * coarse.r + 0.4 * fine.g),
                       vec3(0.09, 0.18, 0.035) * (1.0 + 0.6 * coarse.g + 0.9 * fine.g),
                       vec3(0.19, 0.16, 0.12) * (1.0 + 0.8 * coarse.b + 0.6 * fine.g),
                       vec3(0.36, 0.36, 0.36) * (1.0 + 0.7 * coarse.a + 0.5 * fine.b));
#endif
  vec3 shares = smoothstep(0.0, 1.0, number - vec3(0.0, 1.0, 2.0));
  return mix(mix(mix(four[0], four[1], shares.x), four[2], shares.y), four[3], shares.z);
}
#endif

// What the dry ground looks like. One of NATURAL, SLOPE and VIEWER is defined.

struct Spot {
  vec3 point;
  // Metres above the water.
  float above;
  // The rise for each metre.
  float gradient;
  // Below 0 on a ridge, above it in a hollow.
  float hollow;
  // How much tree cover to paint.
  float wooded;
};

#ifdef NATURAL
const vec3 LUSH = vec3(0.060, 0.135, 0.026);
const vec3 MEADOW = vec3(0.125, 0.205, 0.045);
const vec3 DRY = vec3(0.270, 0.255, 0.085);
const vec3 ROCK = vec3(0.235, 0.21, 0.175);
const vec3 CANOPY = vec3(0.030, 0.072, 0.022);
const vec3 SNOW = vec3(0.62, 0.64, 0.68);
// Metres above the water.
const float SNOW_LINE = 215.0;

vec3 groundColour(Spot spot, inout vec3 normal) {
  vec2 place = spot.point.xy;
  vec4 broad = texture(noise, place / 347.0) - 0.5;
  vec4 middle = texture(noise, mat2(0.87, 0.5, -0.5, 0.87) * place / 41.0) - 0.5;
  vec4 fine = texture(noise, (place + 0.6 * spot.point.z) / 5.3) - 0.5;
  float blades = texture(noise, mat2(0.6, -0.8, 0.8, 0.6) * place / 1.1).g - 0.5;
  float aboveTheFoot = spot.point.z - foot;

  float dryness = 0.42 + 0.9 * broad.r + 0.5 * middle.r - 0.85 * spot.hollow + 0.3 * ramp(10.0, 130.0, aboveTheFoot) + 0.25 * dot(normal.xy, sun.xy);
  vec3 colour = mix(mix(LUSH, MEADOW, ramp(0.0, 0.5, dryness)), DRY, ramp(0.45, 1.1, dryness));
  colour *= 1.0 + 0.35 * middle.g + 0.35 * fine.r + 0.5 * fine.g + 0.75 * blades;
  colour = mix(colour, CANOPY * (1.0 + 2.2 * broad.g + 1.2 * middle.r), spot.wooded);

  float beds = texture(noise, vec2(spot.point.z / 37.0 + 0.04 * middle.r, dot(place, vec2(0.0007, 0.0004)))).g - 0.5;
  float bare = spot.gradient + 0.35 * middle.r + 0.3 * middle.g + 0.22 * fine.r - 0.3 * spot.hollow + 0.35 * ramp(60.0, SNOW_LINE, aboveTheFoot);
  float rocky = ramp(0.78, 0.98, bare);
  colour = mix(colour, ROCK * (1.0 + 0.9 * beds + 0.6 * fine.g + 0.5 * fine.r + 0.4 * blades) * (1.0 + broad.r * vec3(0.6, 0.2, -0.2)), rocky);

  float sandy = ramp(0.95, 0.6, spot.above + 0.9 * middle.r + 0.45 * fine.r + 0.3 * blades + 0.5 * ramp(0.25, 0.6, spot.gradient)) * (1.0 - rocky);
  colour = mix(colour, SAND * (1.0 + 0.12 * fine.g + 0.16 * blades + 0.15 * middle.r), sandy);
  colour *= mix(0.62, 1.0, ramp(0.0, 0.09, spot.above + 0.06 * middle.r));
  colour = mix(colour, SNOW, ramp(0.0, 25.0, aboveTheFoot - SNOW_LINE + 120.0 * broad.r + 150.0 * spot.hollow) * ramp(1.0, 0.7, spot.gradient));

  normal = normalize(normal + vec3((middle.ba + fine.ba) * (mix(0.13, 0.04, sandy) + 0.6 * rocky) + 0.9 * spot.wooded * middle.ba, 0.0));
  return colour;
}
#endif

#ifdef SLOPE
// The steepest to build on, the steepest to walk on, and the metres above the water that building needs.
uniform vec3 slopeLimits;

vec3 groundColour(Spot spot, inout vec3 normal) {
  float blur = fwidth(spot.gradient) + 1e-4;
  vec2 within = smoothstep(-blur, blur, slopeLimits.xy - spot.gradient);
  // The light is softened, so that shade is not mistaken for another class.
  normal = normalize(normal + vec3(0.0, 0.0, 1.2));
  vec3 walkable = mix(vec3(0.50, 0.40, 0.11), vec3(0.04, 0.25, 0.07), within.x * step(slopeLimits.z, spot.above));
  return mix(vec3(0.21, 0.015, 0.04), walkable, within.y);
}
#endif

#ifdef VIEWER
// The low height, and the range above it.
uniform vec2 textureHeights;

const float REPEAT = 12.0;

float towards(vec2 node, vec2 place) {
  uvec2 whole = uvec2(ivec2(node) + 4096);
  uint bits = (whole.x * 0x2c1b3c6du) ^ (whole.y * 0x297a2d39u);
  float angle = float(((bits ^ (bits >> 15)) * 0x6b43a9b5u) >> 16) * (6.2832 / 65536.0);
  return dot(vec2(cos(angle), sin(angle)), place - node);
}

float perlin(vec2 place) {
  vec2 node = floor(place), share = smoothstep(0.0, 1.0, place - node);
  return mix(mix(towards(node, place), towards(node + vec2(1, 0), place), share.x),
             mix(towards(node + vec2(0, 1), place), towards(node + 1.0, place), share.x), share.y);
}

// The viewer's own rule, in which slope plays no part. Its noise has another pattern, of the same size.
vec3 groundColour(Spot spot, inout vec3 normal) {
  vec2 place = spot.point.xy;
  float wobble = 13.0 * perlin(place / 22.1) + 4.5 * perlin(place / 4.9) + 2.25 * perlin(place / 2.5);
  float number = clamp(4.0 * (spot.point.z + wobble - textureHeights.x) / textureHeights.y, 0.0, 3.0);
  vec4 coarse = texture(noise, place / REPEAT) - 0.5, fine = texture(noise, 4.0 * place / REPEAT) - 0.5;
  vec3 dirt = vec3(0.36, 0.26, 0.14) * (1.0 + 0.3 * coarse.r + 0.4 * fine.g);
  vec3 grass = vec3(0.09, 0.18, 0.035) * (1.0 + 0.6 * coarse.g + 0.9 * fine.g);
  vec3 mountain = vec3(0.19, 0.16, 0.12) * (1.0 + 0.8 * coarse.b + 0.6 * fine.g);
  vec3 rock = vec3(0.36, 0.36, 0.36) * (1.0 + 0.7 * coarse.a + 0.5 * fine.b);
  vec3 shares = clamp(number - vec3(0.0, 1.0, 2.0), 0.0, 1.0);
  return mix(mix(mix(dirt, grass, shares.x), mountain, shares.y), rock, shares.z);
}
#endif

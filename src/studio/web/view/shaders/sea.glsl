// Water, whose colour tells its depth.

const vec3 SAND = vec3(0.50, 0.41, 0.26);
const vec3 DEEP = vec3(0.005, 0.066, 0.135);
// What is left of each colour falls by a factor of e in these many metres.
const vec3 CLARITY = vec3(0.95, 3.3, 3.9);
const float OPEN_SEA_DEPTH = 12.0;

vec3 sea(vec3 point, float depth, float sunshine, vec3 floorColour) {
  vec3 ray = normalize(point - eye);
  vec4 ripples = texture(noise, point.xy / vec2(9.0, 13.0) + seconds * vec2(0.021, 0.008)) - 0.5;
  float breeze = texture(noise, point.xy / 1100.0).r;
  // The breeze bends the swell, which hides that it repeats.
  vec4 swell = texture(noise, mat2(0.5, 0.87, -0.87, 0.5) * point.xy / vec2(97.0, 47.0) + vec2(0.9 * breeze, seconds * 0.008)) - 0.5;
  vec3 normal = normalize(vec3((0.2 * ripples.ba + 0.17 * swell.ba) * (0.2 + 1.5 * breeze) * (0.35 + 0.65 * ramp(0.0, 2.5, depth)), 1.0));

  vec3 bed = lit(floorColour * (1.0 + 0.3 * ripples.r), vec3(0.0, 0.0, 1.0), 0.25 + 0.75 * sunshine, 1.0);
  vec3 colour = mix(DEEP * (0.75 + 0.25 * sunshine + 1.6 * dot(normal.xy, sun.xy)), bed * vec3(0.55, 0.78, 0.8), exp(-depth / CLARITY));
  vec3 mirrored = reflect(ray, normal);
  float mirroring = 0.015 + 0.5 * pow(1.0 - max(dot(-ray, normal), 0.0), 5.0);
  colour = mix(colour, clearSky(vec3(mirrored.xy, abs(mirrored.z) + 0.1)), mirroring);
  colour += SUNLIGHT * sunshine * 0.5 * pow(max(dot(mirrored, sun), 0.0), 320.0);

  float lapping = depth + 0.3 * ripples.r + 0.25 * swell.r + 0.025 * sin(1.3 * seconds + 9.0 * swell.r);
  float foam = ramp(0.17, 0.03, lapping) * (0.45 + 1.2 * ripples.g);
  return mix(colour, vec3(0.95) * (0.55 + 0.45 * sunshine), clamp(foam, 0.0, 0.7));
}

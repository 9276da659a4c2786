// The ground's normal at each sample, east and north, in two bytes each.

#include "ground"
#include "whole"

#ifdef FRAGMENT
void main() {
  ivec2 at = ivec2(gl_FragCoord.xy);
  vec2 rise = vec2(heightOfSample(at + ivec2(1, 0)) - heightOfSample(at - ivec2(1, 0)),
                   heightOfSample(at + ivec2(0, 1)) - heightOfSample(at - ivec2(0, 1)));
  vec2 run = spacing * vec2(min(at + 1, ivec2(samples) - 1) - max(at - 1, 0));
  vec2 steps = 255.0 * (0.5 + 0.5 * normalize(vec3(-rise / run, 1.0)).xy);
  pixel = vec4(floor(steps) / 255.0, fract(steps));
}
#endif

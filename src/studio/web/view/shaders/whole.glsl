// One square over the whole picture, behind everything else.

#ifdef VERTEX
layout(location = 0) in vec4 vertex;
out vec2 across;

void main() {
  across = vertex.xy;
  gl_Position = vec4(vertex.xy, 1.0, 1.0);
}
#else
in vec2 across;
out vec4 pixel;
#endif

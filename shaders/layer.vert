// One triangle that covers the viewport.

out vec2 texturePoint;

void main() {
  texturePoint = vec2(gl_VertexID & 1, gl_VertexID >> 1) * 2.0;
  gl_Position = vec4(texturePoint * 2.0 - 1.0, 0.5, 1.0);
}

// A pyramid at infinity over the horizon, as a fan of six vertices. Below it the frame keeps the colour of the haze.

out vec3 direction;

void main() {
  const vec3 kCorners[6] =
      vec3[](vec3(0, 1, 0), vec3(1, 0, 0), vec3(0, 0, 1), vec3(-1, 0, 0), vec3(0, 0, -1), vec3(1, 0, 0));
  direction = kCorners[gl_VertexID];
  project(direction);
}

layout(location = 0) in vec3 position;
layout(location = 1) in vec4 color;
layout(location = 2) in vec2 uv;

out vec4 shapeColor;
out vec2 texturePoint;

void main() {
  project(fromEye(position));
  shapeColor = color;
  texturePoint = uv;
}

in vec3 direction;

out vec4 result;

void main() {
  const vec3 kZenith = vec3(0.33, 0.54, 0.84);
  float low = 1.0 - direction.y * inversesqrt(dot(direction, direction));
  result = vec4(mix(kZenith, kHaze, low * low * low), 1.0);
  writeDepth();
}

// Lays a finished picture, with its depth, over the viewport.

uniform sampler2D image;
uniform sampler2D depths;
uniform vec4 tint;
uniform float nearness;
uniform float shrinkage;  // texels along each side of a pixel

in vec2 texturePoint;

out vec4 result;

void main() {
#ifdef SHRINKS
  int side = int(shrinkage);
  vec4 sum = vec4(0.0);
  for (int y = 0; y < side; ++y)
    for (int x = 0; x < side; ++x) sum += texelFetch(image, ivec2(gl_FragCoord.xy) * side + ivec2(x, y), 0);
  result = sum / (shrinkage * shrinkage);
#else
  result = textureLod(image, texturePoint, 0.0);
#endif
#ifdef TINTED
  result = vec4(tint.rgb * (0.5 + 0.25 * (result.r + result.g + result.b)), tint.a);
#endif
  gl_FragDepth = textureLod(depths, texturePoint, 0.0).r * nearness;
}

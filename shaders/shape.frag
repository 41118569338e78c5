uniform sampler2D image;
uniform float opacity;

in vec4 shapeColor;
in vec2 texturePoint;

out vec4 result;

void main() {
  result = vec4(shapeColor.rgb, shapeColor.a * opacity);
#ifdef TEXTURED
  result *= texture(image, texturePoint);
#endif
  writeDepth();
}

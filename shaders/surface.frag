uniform sampler2D image;
uniform float alphaCutoff;
uniform float opacity;
uniform float fogDistance;  // where half of a surface's colour is left

in vec4 frontColor;
in vec3 backColor;
in vec2 texturePoint;
flat in uint objectId;

#ifdef IDS
out uint result;
#else
out vec4 result;
#endif

void main() {
  vec4 color = frontColor;
#ifdef SMOOTH
  if (!gl_FrontFacing) color.rgb = backColor;
#endif
#ifdef TEXTURED
  vec4 texel = texture(image, texturePoint);
#ifdef TINTED
  texel.rgb = vec3(1.0);
#endif
  color *= texel;
#endif
#ifdef MASKED
  if (color.a < alphaCutoff) discard;
#endif
#ifndef BLENDED
  color.a = 1.0;
#endif

#if defined(IDS)
  result = objectId + 1u;
#elif defined(TINTED)
  result = vec4(color.rgb, opacity);
#else
  result = vec4(mix(color.rgb, kHaze, 1.0 / (1.0 + fogDistance * gl_FragCoord.w)), color.a * opacity);
#endif
  writeDepth();
}

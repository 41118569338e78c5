uniform sampler2D image;
uniform float alphaCutoff;
uniform float opacity;

in vec4 frontColor;
in vec3 backColor;
in vec2 texturePoint;
in vec2 rulePoint;
in float fogDepth;  // 1 at the eye; a surface keeps one part in this many of its colour
flat in uint objectId;

#ifdef IDS
out uint result;
#else
out vec4 result;
#endif

// Lines a pixel wide at whole values of rulePoint, which fade away before they crowd.
float ruling() {
  vec2 perPixel = fwidth(rulePoint) + 1e-6;
  vec2 line = max(1.0 - abs(rulePoint - round(rulePoint)) / perPixel, 0.0) * max(1.0 - 7.0 * perPixel, 0.0);
  return 1.0 - 0.16 * max(line.x, line.y);
}

void main() {
  vec4 color = frontColor;
#ifdef SMOOTH
  if (!gl_FrontFacing) color.rgb = backColor;
#endif
#ifdef RULED
  color.rgb *= ruling();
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
#ifdef TRANSMITS
  color.a *= opacity;
#endif

#if defined(IDS)
  result = objectId + 1u;
#elif defined(TINTED)
  result = vec4(color.rgb, opacity);
#else
  result = vec4(mix(kHaze, color.rgb, 1.0 / fogDepth), color.a);
#endif
  writeDepth();
}

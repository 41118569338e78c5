// All lighting is done here: pixels are what a software rasteriser pays most for once a frame is well culled.

layout(location = 0) in vec3 position;
layout(location = 1) in vec3 normal;
layout(location = 2) in vec4 color;  // gamma-encoded, like everything that leaves this stage
layout(location = 3) in vec2 uv;
layout(location = 4) in uint object;
#ifdef INSTANCED
layout(location = 5) in mat4x3 placement;  // relative to the eye
#endif

uniform vec4 tint;
uniform float fogDistance;  // where half of a surface's colour is left

out vec4 frontColor;
out vec3 backColor;
out vec2 texturePoint;
out vec2 rulePoint;
out float fogDepth;
flat out uint objectId;

// render/detail/surfel_shading.cpp must agree with this.
vec3 lightOn(vec3 n) {
  vec3 ambient = mix(kGroundLight, kSkyLight, 0.5 + 0.5 * n.y) * (1.08 + 0.25 * dot(n, kBrightSky));
  return sqrt(ambient + kSunLight * max(dot(n, kSunDirection), 0.0));
}

void main() {
#ifdef INSTANCED
  vec3 offset = placement * vec4(position, 1.0);
  // The cofactor matrix keeps a normal on the front of its triangle under any scaling or mirroring.
  vec3 n = cross(placement[1], placement[2]) * normal.x + cross(placement[2], placement[0]) * normal.y +
           cross(placement[0], placement[1]) * normal.z;
  n *= inversesqrt(max(dot(n, n), 1e-36));
#else
  vec3 offset = fromEye(position);
  vec3 n = normal;
#endif
  project(offset);

#if defined(TINTED)
  vec4 albedo = tint;
#elif defined(GROUND)
  vec4 albedo = vec4(0.45, 0.47, 0.46, 1.0);
#else
  vec4 albedo = color;
#endif
#ifdef SMOOTH
  backColor = albedo.rgb * lightOn(-n);
#elif !defined(GROUND)
  n = dot(n, offset) > 0.0 ? -n : n;
#endif
  frontColor = vec4(albedo.rgb * lightOn(n), color.a);
  texturePoint = uv;
#ifdef RULED
  // Squares of 2 m on level faces, and a line every 3 m up a wall. Other faces stay midway between two lines.
  vec3 place = offset + eyeHigh;
  rulePoint = abs(n.y) > 0.99 ? place.xz / 2.0 + 0.37 : vec2(0.5, abs(n.y) < 0.1 ? place.y / 3.0 - 0.11 : 0.5);
#ifdef GROUND
  rulePoint = place.xz / 2.0 + 0.37;
#endif
#endif
  fogDepth = 1.0 + gl_Position.w / fogDistance;
  objectId = object;
}

// Comes before every shader, after the version line, the constants of render/lighting.h and the defines that choose its
// features.

uniform mat3 toClip;      // from a position relative to the eye to clip x, y and w
uniform float nearDepth;  // depth is nearDepth / w: 1 close to the eye and 0 at infinity

#ifdef VERTEX_STAGE

// The eye as a sum of two floats, so that it moves smoothly far from the origin.
uniform vec3 eyeHigh;
uniform vec3 eyeLow;

invariant gl_Position;

vec3 fromEye(vec3 position) { return (position - eyeHigh) - eyeLow; }

void project(vec3 offset) {
  vec3 clip = toClip * offset;
  gl_Position = vec4(clip.xy, nearDepth, clip.z);
}

#else

// Without clip control the fixed mapping from [-1, 1] would round small depths away, so they are written here.
void writeDepth() {
#ifdef WRITES_DEPTH
  gl_FragDepth = min(nearDepth * gl_FragCoord.w, 1.0);
#endif
}

#endif

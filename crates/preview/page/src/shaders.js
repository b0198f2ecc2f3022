// Each move is a box, mitred to its neighbours, and shaded as if its edges were round.
import { SHADES } from "./colours.js";

/** The nodes lie in textures, this many to a row. */
export const NODES_PER_ROW = 2048;

/** A vertex's number is eight times its move's, plus bits for the far end, the left side and the top. */
export const VERTEX_SHADER = `#version 300 es
uniform highp sampler2D nodes;
uniform highp usampler2D shades;
uniform vec3 palette[${SHADES}];
uniform mat4 view;
uniform int first, cutEnd;
uniform float cutPart, cutZ, height, layerHeight;
out vec3 inBox;
flat out vec3 colour;
flat out vec2 heading;
flat out int buried;

const float SHARPEST_MITRE_COSINE = -0.35;

ivec2 texel(int index) { return ivec2(index % ${NODES_PER_ROW}, index / ${NODES_PER_ROW}); }
vec4 node(int index) { return texelFetch(nodes, texel(index), 0); }
vec2 unit(vec2 way) { return dot(way, way) > 0.0 ? normalize(way) : vec2(0.0); }

void main() {
  int move = first + (gl_VertexID >> 3);
  inBox = vec3(gl_VertexID & 1, gl_VertexID >> 1 & 1, gl_VertexID >> 2 & 1) * 2.0 - 1.0;
  bool far = inBox.x > 0.0;
  vec4 from = node(move - 1), to = node(move), beyond = node(far ? move + 1 : max(move - 2, 0));
  heading = unit(to.xy - from.xy);

  vec2 other = unit(far ? beyond.xy - to.xy : from.xy - beyond.xy);
  bool atNozzle = far && move == cutEnd - 1;
  bool joined = !atNozzle && (far ? beyond.w : from.w) > 0.0;
  float cosine = dot(heading, other);
  bool mitred = joined && cosine > SHARPEST_MITRE_COSINE;
  buried = int(mitred);
  vec2 along = mitred ? (heading + other) / (1.0 + cosine) : heading;
  vec2 offset = vec2(-along.y, along.x) * inBox.y + (joined && !mitred ? heading * inBox.x * 0.7 : vec2(0.0));
  vec3 at = atNozzle ? mix(from.xyz, to.xyz, cutPart) : far ? to.xyz : from.xyz;
  gl_Position = view * vec4(at + vec3(offset * to.w, (inBox.z - 1.0) * height) / 2.0, 1.0);
  if (to.w == 0.0) gl_Position = vec4(2.0, 2.0, 2.0, 1.0);

  // Dimming what lies under the cut makes the chosen layer stand out of its stack.
  float depth = max(cutZ - to.z, 0.0) / layerHeight;
  colour = palette[texelFetch(shades, texel(move), 0).r] * (0.8 + 0.2 * exp(-0.9 * depth));
}`;

export const FRAGMENT_SHADER = `#version 300 es
precision highp float;
uniform vec3 light, toEye;
in vec3 inBox;
flat in vec3 colour;
flat in vec2 heading;
flat in int buried;
out vec4 pixel;

void main() {
  vec3 left = vec3(-heading.y, heading.x, 0.0), up = vec3(0.0, 0.0, 1.0);
  vec3 p = clamp(inBox, -1.0, 1.0), blur = fwidth(inBox);
  // The face is across the coordinate that does not change on it.
  bool level = blur.z <= min(blur.x, blur.y), side = blur.y <= blur.x;
  // An end inside a mitre shows only along its rim, where it must pass for the face next to it.
  if (!level && !side && buried == 1) {
    level = abs(p.z) > abs(p.y);
    side = true;
  }
  vec3 normal = level ? up * p.z : side ? left * p.y : vec3(heading, 0.0) * p.x;
  float across = level ? p.y : p.z;
  // Detail near the size of a pixel would only shimmer.
  float detail = 1.0 - smoothstep(0.35, 1.0, level ? blur.y : blur.z);
  float edge = detail * (level ? pow(abs(across), 5.0) : across * across);
  normal = normalize(normal + (level ? left : up) * sign(across) * edge * 1.1);

  float lit = 0.52 + 0.08 * normal.z + 0.58 * max(dot(normal, light), 0.0);
  float gloss = 0.12 * pow(max(dot(normal, normalize(light + toEye)), 0.0), 24.0);
  pixel = vec4(colour * (lit * (0.92 + 0.08 * detail - 0.26 * edge) + gloss), 1.0);
}`;

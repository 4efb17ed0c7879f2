/** The shaders. Colours are sRGB bytes throughout, as in reports. */
import { DoubleSide, ShaderMaterial, Vector2, Vector3, type Texture } from 'three';

/** The values that all of them share. */
export const uniforms = {
  exaggeration: { value: 1 },
  pixelRatio: { value: 1 },
  /** The length that a CSS pixel covers, where the clip coordinate w is 1. */
  pixel: { value: 1 },
  /** A point's diameter as a length, and its limits in CSS pixels. */
  dotLength: { value: 1 },
  dotRange: { value: new Vector2() },
  cropMin: { value: new Vector3() },
  cropMax: { value: new Vector3() },
  /** Whether points outside the crop show faintly. */
  ghosts: { value: false },
  shading: { value: true },
  perspective: { value: false },
  depthRange: { value: new Vector2() },
  colours: { value: null as Texture | null },
  depths: { value: null as Texture | null },
};

const MOVED = `
  uniform float exaggeration, pixelRatio;
  attribute vec3 offset;
  vec4 moved() {
    return projectionMatrix * modelViewMatrix * vec4(position + (exaggeration - 1.0) * offset, 1.0);
  }`;

export const pointMaterial = new ShaderMaterial({
  uniforms,
  vertexShader: `${MOVED}
    uniform float pixel, dotLength;
    uniform vec2 dotRange;
    uniform vec3 cropMin, cropMax;
    uniform bool ghosts;
    attribute vec4 colour;
    varying vec3 shade;
    void main() {
      shade = colour.rgb;
      gl_Position = moved();
      gl_PointSize = pixelRatio * clamp(dotLength / (pixel * gl_Position.w), dotRange.x, dotRange.y);
      if (colour.a > 0.5) gl_Position.z = 2.0 * gl_Position.w;
      if (colour.a > 0.5 || clamp(position, cropMin, cropMax) == position) return;
      shade = vec3(0.3, 0.33, 0.38);
      gl_PointSize = 1.0;
      // What is outside hides nothing that is inside.
      gl_Position.z = (ghosts ? 0.99999 : 2.0) * gl_Position.w;
    }`,
  fragmentShader: `
    varying vec3 shade;
    void main() {
      if (length(gl_PointCoord - 0.5) > 0.6) discard;
      gl_FragColor = vec4(shade, 1.0);
    }`,
});

/** A ringed dot, which shows through the part. */
export const contactMaterial = new ShaderMaterial({
  uniforms,
  depthTest: false,
  transparent: true,
  vertexShader: `${MOVED}
    void main() {
      gl_Position = moved();
      gl_PointSize = 11.0 * pixelRatio;
    }`,
  fragmentShader: `
    void main() {
      float reach = length(gl_PointCoord - 0.5);
      if (reach > 0.5) discard;
      gl_FragColor = vec4(vec3(step(0.32, reach)), 1.0);
    }`,
});

/**
 * Copies the drawn points to the screen with eye-dome lighting (Boucheny, 2009): a pixel darkens
 * by how far its neighbours stand in front of it. That is taken in pixels, so it holds at any scale.
 */
export const lightingMaterial = new ShaderMaterial({
  uniforms,
  vertexShader: 'void main() { gl_Position = vec4(position.xy, 0.0, 1.0); }',
  fragmentShader: `
    uniform sampler2D colours, depths;
    uniform float pixel, pixelRatio;
    uniform vec2 depthRange;
    uniform bool shading, perspective;
    const float STRENGTH = 0.3, RADIUS = 1.5;
    float distanceAt(float depth) {
      float near = depthRange.x, far = depthRange.y;
      return perspective ? near * far / (far - depth * (far - near)) : depth * (far - near);
    }
    void main() {
      vec2 size = vec2(textureSize(depths, 0)), at = gl_FragCoord.xy / size;
      float depth = texture2D(depths, at).r;
      if (depth == 1.0) discard;
      float own = distanceAt(depth), unit = RADIUS * pixel * (perspective ? own : 1.0), behind = 0.0;
      if (shading) for (int k = 0; k < 8; k++) {
        vec2 away = RADIUS * pixelRatio * vec2(cos(0.7854 * float(k)), sin(0.7854 * float(k)));
        float other = distanceAt(texture2D(depths, at + away / size).r);
        behind += log2(1.0 + max(0.0, own - other) / unit) / 8.0;
      }
      gl_FragColor = vec4(texture2D(colours, at).rgb * exp(-STRENGTH * behind), 1.0);
      gl_FragDepth = depth;
    }`,
});

/** Fitted geometry. It is pulled a few pixels towards the eye, to stand clear of its own points. */
export function figureMaterial(opacity: number, hiddenBehindPoints: boolean): ShaderMaterial {
  return new ShaderMaterial({
    uniforms: { ...uniforms, opacity: { value: opacity } },
    transparent: true,
    depthWrite: false,
    depthTest: hiddenBehindPoints,
    side: DoubleSide,
    forceSinglePass: true,
    vertexShader: `
      uniform float pixel;
      uniform bool perspective;
      attribute vec4 colour;
      varying vec3 shade;
      const float PULL = 4.0;
      void main() {
        shade = colour.rgb;
        vec4 seen = modelViewMatrix * vec4(position, 1.0);
        if (perspective) seen.xyz *= 1.0 - PULL * pixel;
        else seen.z += PULL * pixel;
        gl_Position = projectionMatrix * seen;
      }`,
    fragmentShader: `
      uniform float opacity;
      varying vec3 shade;
      void main() { gl_FragColor = vec4(shade, opacity); }`,
  });
}

import { DataTexture, LinearFilter, ShaderMaterial } from "three";
import { colorOf, STRAY_COLOR } from "../../../../examples/deviation-colors.js";

const VERTEX_SHADER = `
  #include <clipping_planes_pars_vertex>
  attribute float deviation, stray;
  uniform sampler2D colors;
  uniform float range, diameter, lift, focalLength;
  varying vec3 color;
  void main() {
    vec4 mvPosition = modelViewMatrix * vec4(position, 1.0);
    #include <clipping_planes_vertex>
    vec3 toEye = -normalize(mvPosition.xyz);
    vec3 facing = normalMatrix * normal;
    float light = 0.55 + 0.45 * abs(dot(facing, normalize(vec3(-0.3, 0.6, 0.75))));
    color = light * texture2D(colors, vec2(0.5 + 0.5 * deviation / range, 0.5)).rgb;
    color = mix(color, vec3(${STRAY_COLOR.join()}) / 255.0, stray);
    gl_PointSize = max((1.0 - 0.5 * stray) * diameter * focalLength / -mvPosition.z, 1.5);
    // A point inside the part would be hidden by it, so it moves toward the eye, which keeps its place on the screen.
    float slant = max(dot(facing, toEye), 0.3);
    gl_Position = projectionMatrix * vec4(mvPosition.xyz + toEye * (lift + (1.0 - stray) * max(-deviation, 0.0)) / slant, 1.0);
  }`;

const FRAGMENT_SHADER = `
  #include <clipping_planes_pars_fragment>
  varying vec3 color;
  void main() {
    #include <clipping_planes_fragment>
    if (length(gl_PointCoord - 0.5) > 0.5) discard;
    gl_FragColor = vec4(color, 1.0);
  }`;

/** Draws each point as a shaded disk in the color of its deviation. */
export function createCloudMaterial(): ShaderMaterial {
  const levels = Array.from({ length: 256 }, (_, i) => [...colorOf(i / 127.5 - 1), 255]);
  const colors = new DataTexture(Uint8Array.from(levels.flat()), levels.length, 1);
  Object.assign(colors, { magFilter: LinearFilter, needsUpdate: true });
  return new ShaderMaterial({
    vertexShader: VERTEX_SHADER,
    fragmentShader: FRAGMENT_SHADER,
    clipping: true,
    uniforms: {
      colors: { value: colors },
      range: { value: 1 },
      diameter: { value: 1 },
      lift: { value: 0 },
      focalLength: { value: 1 },
    },
  });
}

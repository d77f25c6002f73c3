import {
  DataTexture,
  LinearFilter,
  Mesh,
  OrthographicCamera,
  PlaneGeometry,
  ShaderMaterial,
  type Texture,
} from "three";
import { Stage } from "../shared/stage.js";

const MARGIN = 56;

const VERTEX_SHADER = `
  varying vec2 place;
  void main() {
    place = vec2(uv.x, 1.0 - uv.y);
    gl_Position = projectionMatrix * modelViewMatrix * vec4(position, 1.0);
  }`;

const FRAGMENT_SHADER = `
  uniform sampler2D original, approximation;
  uniform float divider;
  uniform bool showsError;
  varying vec2 place;
  void main() {
    vec3 exact = texture2D(original, place).rgb;
    vec3 rough = texture2D(approximation, place).rgb;
    vec3 color = place.x > divider ? exact : showsError ? 4.0 * abs(rough - exact) : rough;
    gl_FragColor = vec4(abs(place.x - divider) < fwidth(place.x) ? vec3(1.0) : color, 1.0);
  }`;

/** The approximation to the left of a divider that the pointer drags, and the original to its right. */
export class ImageView {
  readonly #stage = new Stage(new OrthographicCamera(-1, 1, 1, -1, -1, 1));
  readonly #uniforms = {
    original: { value: null as Texture | null },
    approximation: { value: null as Texture | null },
    divider: { value: 0.6 },
    showsError: { value: false },
  };
  readonly #sheet = new Mesh(
    new PlaneGeometry(2, 2),
    new ShaderMaterial({ uniforms: this.#uniforms, vertexShader: VERTEX_SHADER, fragmentShader: FRAGMENT_SHADER }),
  );
  #aspect = 1;

  constructor(onDrag: (across: number) => void) {
    this.#stage.beforeDraw = (width, height) => {
      const shown = Math.min(width - MARGIN, (height - 2 * MARGIN) * this.#aspect);
      this.#sheet.scale.set(shown / width, shown / this.#aspect / height, 1);
    };
    const canvas = this.#stage.renderer.domElement;
    canvas.style.cursor = "ew-resize";
    const drag = ({ buttons, offsetX }: PointerEvent): void => {
      if (buttons === 0) return;
      const across = 0.5 + (offsetX / canvas.clientWidth - 0.5) / this.#sheet.scale.x;
      this.moveDivider(across);
      onDrag(across);
    };
    canvas.addEventListener("pointerdown", drag);
    canvas.addEventListener("pointermove", drag);
  }

  show(side: "original" | "approximation", { data, width, height }: ImageData): void {
    const texture = new DataTexture(data, width, height);
    Object.assign(texture, { minFilter: LinearFilter, magFilter: LinearFilter, needsUpdate: true });
    this.#uniforms[side].value?.dispose();
    this.#uniforms[side].value = texture;
    this.#aspect = width / height;
    this.#stage.scene.add(this.#sheet);
    this.#stage.redraw();
  }

  moveDivider(across: number): void {
    this.#uniforms.divider.value = Math.min(Math.max(across, 0), 1);
    this.#stage.redraw();
  }

  showError(isShown: boolean): void {
    this.#uniforms.showsError.value = isShown;
    this.#stage.redraw();
  }
}

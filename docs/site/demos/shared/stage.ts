import {
  type Camera,
  DirectionalLight,
  HemisphereLight,
  PerspectiveCamera,
  Scene,
  type Vector3,
  WebGLRenderer,
} from "three";
import { OrbitControls } from "three/addons/controls/OrbitControls.js";
import { byId } from "./dom.js";

/** A canvas that fills `#stage`, and is drawn only when something has changed. */
export class Stage<View extends Camera> {
  readonly renderer = new WebGLRenderer({
    canvas: byId<HTMLCanvasElement>("view"),
    antialias: true,
    alpha: true,
    stencil: true,
  });
  readonly scene = new Scene();
  readonly camera: View;
  /** Called before each frame, with the size in CSS pixels. */
  beforeDraw: (width: number, height: number) => void = () => {};
  #isDue = false;

  constructor(camera: View) {
    this.camera = camera;
    this.renderer.setPixelRatio(Math.min(devicePixelRatio, 2));
    new ResizeObserver(() => {
      const { clientWidth, clientHeight } = byId("stage");
      this.renderer.setSize(clientWidth, clientHeight, false);
      this.redraw();
    }).observe(byId("stage"));
  }

  readonly redraw = (): void => {
    if (this.#isDue) return;
    this.#isDue = true;
    requestAnimationFrame(() => {
      this.#isDue = false;
      this.draw(byId("stage").clientWidth, byId("stage").clientHeight);
    });
  };

  protected draw(width: number, height: number): void {
    this.beforeDraw(width, height);
    this.renderer.render(this.scene, this.camera);
  }
}

const KEYS: Record<string, ((orbit: OrbitControls) => void) | undefined> = {
  ArrowLeft: (orbit) => orbit.rotateLeft(0.15),
  ArrowRight: (orbit) => orbit.rotateLeft(-0.15),
  ArrowUp: (orbit) => orbit.rotateUp(0.15),
  ArrowDown: (orbit) => orbit.rotateUp(-0.15),
  "+": (orbit) => orbit.dollyIn(0.85),
  "-": (orbit) => orbit.dollyOut(0.85),
};

/** A lit scene with z up, around which the pointer orbits. */
export class OrbitStage extends Stage<PerspectiveCamera> {
  readonly orbit: OrbitControls;

  constructor() {
    super(new PerspectiveCamera(32));
    this.camera.up.set(0, 0, 1);
    this.orbit = new OrbitControls(this.camera, this.renderer.domElement);
    this.orbit.addEventListener("change", this.redraw);
    // The arrow keys turn the view, as dragging does, and + and − zoom it.
    const canvas = this.renderer.domElement;
    canvas.tabIndex = 0;
    canvas.addEventListener("keydown", (event) => {
      const move = KEYS[event.key];
      if (!move) return;
      event.preventDefault();
      move(this.orbit);
    });
    const sky = new HemisphereLight(0xffffff, 0x303848, 1.5);
    sky.position.set(0, 0, 1);
    const lamp = new DirectionalLight(0xffffff, 1.8);
    lamp.position.set(-0.6, 0.9, 0.8);
    this.camera.add(lamp, lamp.target);
    this.scene.add(sky, this.camera);
  }

  /** Looks at a ball from a direction. */
  frame(center: Vector3, radius: number, from: Vector3): void {
    const { clientWidth, clientHeight } = byId("stage");
    const halfAngle = (this.camera.fov * Math.PI) / 360;
    const distance = radius / Math.sin(halfAngle) / Math.min(clientWidth / clientHeight, 1);
    this.camera.position.copy(from).setLength(distance).add(center);
    this.camera.near = distance / 100;
    this.camera.far = distance * 30;
    this.orbit.maxDistance = distance * 10;
    this.orbit.target.copy(center);
    this.orbit.update();
    this.redraw();
  }

  protected override draw(width: number, height: number): void {
    this.camera.aspect = width / height;
    this.camera.updateProjectionMatrix();
    this.camera.updateMatrixWorld();
    super.draw(width, height);
  }
}

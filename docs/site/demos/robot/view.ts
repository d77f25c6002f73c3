import {
  BoxGeometry,
  CircleGeometry,
  DirectionalLight,
  Group,
  Mesh,
  MeshBasicMaterial,
  MeshStandardMaterial,
  type Object3D,
  PolarGridHelper,
  ShadowMaterial,
  SphereGeometry,
  Vector3,
} from "three";
import { TransformControls } from "three/addons/controls/TransformControls.js";
import { Line2 } from "three/addons/lines/Line2.js";
import { LineGeometry } from "three/addons/lines/LineGeometry.js";
import { LineMaterial } from "three/addons/lines/LineMaterial.js";
import { byId } from "../shared/dom.js";
import { OrbitStage } from "../shared/stage.js";
import { Arms, END_COLORS, type Ghost, place } from "./arms.js";
import { BOX, ENDS, type End, type Posture, type RobotSetup } from "./messages.js";

const markerOf = (end: End): Mesh => new Mesh(new SphereGeometry(), new MeshBasicMaterial({ color: END_COLORS[end] }));

/** The arms, the floor, the tool's trail, and the two ends and the box that the pointer drags. */
export class RobotView {
  readonly tools: Record<End, Mesh> = { start: markerOf("start"), goal: markerOf("goal") };
  readonly box = new Mesh(new BoxGeometry(), new MeshStandardMaterial({ roughness: 0.8 }));
  readonly #stage = new OrbitStage();
  /** The floor and its light, for an arm of reach 1. */
  readonly #room = new Group();
  readonly #sun = new DirectionalLight(0xffffff, 0.6);
  readonly #trail = new Line2(new LineGeometry(), new LineMaterial({ color: 0xffe066, linewidth: 3 }));
  readonly #gizmo = new TransformControls(this.#stage.camera, this.#stage.renderer.domElement);
  #arms: Arms | undefined;

  constructor(onDrag: () => void) {
    const { scene, orbit, camera, renderer, redraw } = this.#stage;
    const grid = new PolarGridHelper(0.8, 12, 6, 96, 0x3b4759, 0x3b4759).rotateX(Math.PI / 2);
    const shade = new Mesh(new CircleGeometry(0.8, 48), new ShadowMaterial({ opacity: 0.3, depthWrite: false }));
    renderer.shadowMap.enabled = shade.receiveShadow = this.#sun.castShadow = this.box.castShadow = true;
    this.#sun.position.set(0.3, 0.2, 2);
    this.#sun.shadow.radius = 3;
    this.#room.add(grid, shade, this.#sun);
    this.#trail.visible = false;
    scene.add(this.tools.start, this.tools.goal, this.box, this.#room, this.#trail, this.#gizmo.getHelper());
    this.#gizmo.setSize(0.8);
    this.#gizmo.addEventListener("change", redraw);
    this.#gizmo.addEventListener("objectChange", onDrag);
    this.#gizmo.addEventListener("dragging-changed", ({ value }) => {
      orbit.enabled = !value;
    });
    this.#stage.beforeDraw = (width, height) => {
      for (const [name, object] of Object.entries({ ...this.tools, box: this.box })) {
        const { x, y } = object.position.clone().project(camera);
        const { style } = byId(`${name}-tag`);
        Object.assign(style, { left: `${((1 + x) * width) / 2}px`, top: `${((1 - y) * height) / 2}px` });
      }
    };
  }

  setRobot({ links, reach, ends, box }: RobotSetup): void {
    this.#arms?.release();
    this.#arms = new Arms(links);
    this.#arms.visible = false;
    this.#stage.scene.add(this.#arms);
    for (const end of ENDS) {
      place(this.tools[end], ends[end].tool);
      this.tools[end].scale.setScalar(reach / 90);
    }
    this.box.position.fromArray(box.position);
    this.box.scale.fromArray(box.size);
    this.#room.scale.setScalar(reach);
    const { camera } = this.#sun.shadow;
    Object.assign(camera, { left: -reach, right: reach, top: reach, bottom: -reach, near: reach / 2, far: 3 * reach });
    camera.updateProjectionMatrix();
    this.#stage.frame(new Vector3(0.2, -0.03, 0.23).multiplyScalar(reach), 0.49 * reach, new Vector3(1, 0.42, 0.5));
  }

  /** Puts the handles on a tool or on the box. */
  hold(object: Object3D, turns: boolean): void {
    this.#gizmo.attach(object);
    this.#gizmo.setMode(turns ? "rotate" : "translate");
    this.#gizmo.setSpace(turns ? "local" : "world");
    byId("box-tag").hidden = object !== this.box;
  }

  show(posture: Posture, ghosts: readonly Ghost[]): void {
    if (!this.#arms) return;
    this.#arms.visible = true;
    this.#arms.show(posture, ghosts, byId<HTMLInputElement>("shapes").checked ? "collisions" : "visuals");
    this.box.material.color.set(posture.collisions.some((pair) => pair.includes(BOX)) ? 0xb04a4a : 0x5b6b82);
    this.#stage.redraw();
  }

  showTrail(points: number[] | undefined): void {
    this.#trail.visible = points !== undefined;
    if (points) {
      this.#trail.geometry.dispose();
      this.#trail.geometry = new LineGeometry().setPositions(points);
    }
    this.#stage.redraw();
  }
}

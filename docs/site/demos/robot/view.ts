import {
  BoxGeometry,
  Mesh,
  MeshBasicMaterial,
  MeshStandardMaterial,
  PolarGridHelper,
  SphereGeometry,
  Vector3,
} from "three";
import { TransformControls } from "three/addons/controls/TransformControls.js";
import { byId } from "../shared/dom.js";
import { OrbitStage } from "../shared/stage.js";
import { Arms, place } from "./arms.js";
import { BOX, type RobotSetup, type Solution } from "./messages.js";

/** The arms, the floor, and the tool and the box that the pointer drags. */
export class RobotView {
  readonly tool = new Mesh(new SphereGeometry(), new MeshBasicMaterial());
  readonly box = new Mesh(new BoxGeometry(), new MeshStandardMaterial({ roughness: 0.8 }));
  readonly #stage = new OrbitStage();
  readonly #floor = new PolarGridHelper(1, 12, 6, 96, 0x3b4759, 0x3b4759).rotateX(Math.PI / 2);
  readonly #gizmo = new TransformControls(this.#stage.camera, this.#stage.renderer.domElement);
  #arms: Arms | undefined;
  #lastReached: readonly Solution[] = [];

  constructor(onDrag: () => void) {
    const { scene, orbit, camera, redraw } = this.#stage;
    scene.add(this.tool, this.box, this.#floor, this.#gizmo.getHelper());
    this.#gizmo.setSize(0.7);
    this.#gizmo.addEventListener("change", redraw);
    this.#gizmo.addEventListener("objectChange", onDrag);
    this.#gizmo.addEventListener("dragging-changed", ({ value }) => {
      orbit.enabled = !value;
    });
    this.#stage.beforeDraw = (width, height) => {
      const { x, y } = this.tool.position.clone().project(camera);
      Object.assign(byId("handle").style, { left: `${((1 + x) * width) / 2}px`, top: `${((1 - y) * height) / 2}px` });
    };
  }

  setRobot({ links, reach, tool, box }: RobotSetup): void {
    this.#arms?.release();
    this.#arms = new Arms(links);
    this.#lastReached = [];
    this.#stage.scene.add(this.#arms);
    place(this.tool, tool);
    this.tool.scale.setScalar(reach / 110);
    this.box.position.fromArray(box.position);
    this.box.scale.fromArray(box.size);
    this.#floor.scale.setScalar(0.8 * reach);
    this.#stage.frame(this.tool.position.clone().multiplyScalar(0.44), 0.54 * reach, new Vector3(-0.35, -1, 0.36));
  }

  /** @param mode `move` or `turn` for the tool, or `box`. */
  setMode(mode: string): void {
    this.#gizmo.attach(mode === "box" ? this.box : this.tool);
    this.#gizmo.setMode(mode === "turn" ? "rotate" : "translate");
    this.#gizmo.setSpace(mode === "turn" ? "local" : "world");
  }

  /** With no solution, the arm waits where it last was. */
  show(solutions: readonly Solution[]): void {
    const isReached = solutions.length > 0;
    if (isReached) this.#lastReached = solutions.slice(0, 1);
    this.#arms?.show(isReached ? solutions : this.#lastReached);
    this.tool.material.color.set(isReached ? 0xffffff : 0xff4d4d);
    this.box.material.color.set(solutions[0]?.collisions.some((pair) => pair.includes(BOX)) ? 0xb04a4a : 0x5b6b82);
    Object.assign(byId("handle"), { hidden: false, textContent: isReached ? "Tool" : "Out of reach" });
    this.#stage.redraw();
  }
}

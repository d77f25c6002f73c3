// Three number fields that do by keyboard what the handles do by pointer.
import { Euler, MathUtils, type Object3D } from "three";
import { byId } from "../shared/dom.js";

const AXES = ["x", "y", "z"];
const ANGLES = ["roll", "pitch", "yaw"];
/** URDF's roll, pitch and yaw. */
const ORDER = "ZYX";

export class Fields {
  readonly #inputs = AXES.map((axis) => byId<HTMLInputElement>(axis));
  #held: Object3D | undefined;
  #turns = false;
  /** Kept apart from the object, whose angles would jump as the pitch is typed past 90°. */
  #values: number[] = [];

  constructor(onInput: () => void) {
    for (const [i, input] of this.#inputs.entries()) {
      input.addEventListener("input", () => {
        if (!this.#held || !Number.isFinite(input.valueAsNumber)) return;
        this.#values[i] = input.valueAsNumber;
        const [roll, pitch, yaw] = this.#values.map(MathUtils.degToRad);
        if (this.#turns) this.#held.rotation.set(roll, pitch, yaw, ORDER);
        else this.#held.position.fromArray(this.#values);
        onInput();
      });
      // A field that is left empty goes back to the value in use.
      input.addEventListener("change", () => Number.isFinite(input.valueAsNumber) || this.refresh());
    }
  }

  /** Makes them the object's position, or else its angles in degrees. */
  hold(object: Object3D, turns: boolean): void {
    this.#held = object;
    this.#turns = turns;
    for (const [i, input] of this.#inputs.entries()) {
      input.step = turns ? "5" : "0.01";
      (input.previousElementSibling as HTMLElement).textContent = turns ? ANGLES[i] : AXES[i];
    }
    this.refresh();
  }

  refresh(): void {
    if (!this.#held) return;
    const { x, y, z } = new Euler().setFromQuaternion(this.#held.quaternion, ORDER);
    this.#values = this.#turns ? [x, y, z].map(MathUtils.radToDeg) : this.#held.position.toArray();
    for (const [i, input] of this.#inputs.entries()) {
      const digits = this.#turns ? 0 : 3;
      input.value = Number(this.#values[i].toFixed(digits)).toFixed(digits);
    }
  }
}

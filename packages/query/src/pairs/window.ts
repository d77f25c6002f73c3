// The box, aligned with a composite, outside which nothing can matter to a query. It is looser than a `BoxPair`, and
// far quicker to test.
import type { Body } from "../bodies/body.js";
import type { Hierarchy } from "../bvh/tree.js";
import { SHIFT } from "../convex/frame.js";
import type { BoxPair } from "./box-pair.js";
import type { Visitor } from "./visitor.js";

export class Window {
  /** The visitor's limit when the window was fitted. */
  limit = 0.5;
  /** Measured from the composite's center. */
  private readonly box = new Float64Array(6);
  /** In the cells of its hierarchy. */
  private readonly cells = new Float64Array(6);

  /** Around all that the second body reaches within the visitor's limit. */
  fit(first: Body, { grid }: Hierarchy, second: Body, { frame, velocity }: BoxPair, visitor: Visitor): void {
    const { box, cells } = this;
    const { half } = second;
    const { limit, isMoving } = visitor;
    const margin = second.radius + visitor.margin + (isMoving ? 0 : Math.max(limit, 0));
    this.limit = limit;
    for (let k = 0; k < 3; k++) {
      const reach =
        Math.abs(frame[3 * k]) * half[0] + Math.abs(frame[3 * k + 1]) * half[1] + Math.abs(frame[3 * k + 2]) * half[2];
      const travel = isMoving && velocity[k] !== 0 ? velocity[k] * limit : 0;
      box[k] = frame[SHIFT + k] - reach - margin + Math.min(travel, 0);
      box[3 + k] = frame[SHIFT + k] + reach + margin + Math.max(travel, 0);
      cells[k] = (box[k] + (first.center[k] - grid[k])) * grid[3];
      cells[3 + k] = (box[3 + k] + (first.center[k] - grid[k])) * grid[3];
    }
  }

  /** Makes the window all of space. */
  open(): void {
    this.box.fill(-Infinity, 0, 3).fill(Infinity, 3);
    this.cells.set(this.box);
  }

  /** 1 or 0. */
  meetsNode(nodes: Int32Array, node: number): number {
    const { cells } = this;
    return (
      +(nodes[node] <= cells[3]) &
      +(nodes[node + 1] <= cells[4]) &
      +(nodes[node + 2] <= cells[5]) &
      +(nodes[node + 3] >= cells[0]) &
      +(nodes[node + 4] >= cells[1]) &
      +(nodes[node + 5] >= cells[2])
    );
  }

  meetsTriangle(corners: Float64Array): boolean {
    const { box } = this;
    let outside = 0;
    for (let k = 0; k < 3; k++) {
      const a = corners[k];
      const b = corners[3 + k];
      const c = corners[6 + k];
      const low = box[k];
      const high = box[3 + k];
      outside |= (+(a < low) & +(b < low) & +(c < low)) | (+(a > high) & +(b > high) & +(c > high));
    }
    return outside === 0;
  }
}

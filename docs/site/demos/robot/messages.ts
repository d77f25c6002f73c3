// What passes between the page and its worker. Lengths are the description's, usually meters.
export type Triple = [x: number, y: number, z: number];

export interface Pose {
  readonly position: Triple;
  readonly quaternion: [x: number, y: number, z: number, w: number];
}

/** A cylinder or a capsule lies along z. */
export type Solid =
  | { readonly type: "box"; readonly size: Triple }
  | { readonly type: "sphere"; readonly radius: number }
  | { readonly type: "cylinder" | "capsule"; readonly radius: number; readonly length: number }
  | { readonly type: "mesh"; readonly vertices: Float64Array; readonly faces: Uint32Array; readonly scale: Triple };

export interface LinkShape {
  readonly name: string;
  readonly parts: readonly { readonly origin: Pose; readonly solid: Solid }[];
}

export interface RobotSetup {
  readonly links: readonly LinkShape[];
  readonly joints: readonly { readonly name: string; readonly slides: boolean }[];
  /** The length of the arm. */
  readonly reach: number;
  readonly home: number[];
  readonly tool: Pose;
  readonly box: { readonly position: Triple; readonly size: Triple };
  /** Whether the solutions come in closed form, so that none can be missing. */
  readonly isExhaustive: boolean;
  readonly facts: Record<string, string>;
}

export interface Solution {
  readonly joints: number[];
  /** In the order of the setup's links. */
  readonly poses: readonly Pose[];
  readonly collisions: readonly (readonly [string, string])[];
}

export const BOX = "the box";
export const FLOOR = "the floor";

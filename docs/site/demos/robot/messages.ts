// What passes between the page and its worker. Units are the description's: meters, radians and seconds.
import type { TrajectoryJson } from "@orthant/kinematics/trajectory";
import type { GivenFile } from "../shared/files.js";

export type Triple = [x: number, y: number, z: number];

export interface Pose {
  readonly position: Triple;
  readonly quaternion: [x: number, y: number, z: number, w: number];
}

export const ENDS = ["start", "goal"] as const;
export type End = (typeof ENDS)[number];

/** A description among the files that came with it. */
export interface Source {
  readonly files: readonly GivenFile[];
  readonly path: string;
  readonly args: Record<string, string>;
}

/** Triangles in a link's frame, with three vertices each. */
export interface Surface {
  readonly positions: Float32Array;
  readonly normals: Float32Array;
  /** Red, green and blue in sRGB, where the description gives them. */
  readonly color: Triple | undefined;
}

export interface LinkShape {
  readonly name: string;
  readonly visuals: readonly Surface[];
  readonly collisions: readonly Surface[];
}

/** Joint values, and where they put the tool. */
export interface Stance {
  readonly joints: number[];
  readonly tool: Pose;
}

export interface RobotSetup {
  readonly links: readonly LinkShape[];
  readonly joints: readonly { readonly name: string; readonly slides: boolean }[];
  /** The length of the arm. */
  readonly reach: number;
  readonly ends: Record<End, Stance>;
  /** The SRDF's named states. */
  readonly states: readonly (Stance & { readonly name: string })[];
  readonly box: { readonly position: Triple; readonly size: Triple };
  /** Whether the solutions come in closed form, so that none can be missing. */
  readonly isExhaustive: boolean;
  readonly facts: Record<string, string>;
  /** The mesh files that were not given, as the description names them. */
  readonly missing: readonly string[];
}

export interface Posture {
  readonly joints: number[];
  /** In the order of the setup's links. */
  readonly poses: readonly Pose[];
  readonly collisions: readonly (readonly [string, string])[];
}

/** The user's limits, for every joint. The description's own hold as well. */
export interface Limits {
  readonly speed: number | undefined;
  readonly acceleration: number;
}

/** For each joint, its values at even steps through the motion. Or why there are none. */
export type Curves = readonly (readonly number[])[] | string;

export interface Route {
  readonly waypointCount: number;
  readonly milliseconds: number;
  /** Where the tool passes, as `x0, y0, z0, x1, …`. */
  readonly trail: number[];
  readonly trajectory: TrajectoryJson | undefined;
  readonly speeds: Curves;
  readonly torques: Curves;
}

export const BOX = "the box";
export const FLOOR = "the floor";

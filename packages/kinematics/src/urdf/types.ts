import type { Isometry3, Point3, Vector3 } from "@orthant/geometry";
import type { Matrix3 } from "@orthant/linalg-core";
import type { FileContent } from "@orthant/linalg-core/io";
import type { Mimic } from "../chain/joint.js";
import type { JointLimit } from "../kinematics.js";

/**
 * A shape centered on its frame. A cylinder or capsule lies along z, and `length` leaves out a capsule's caps.
 * @category Robot files
 */
export type UrdfGeometry =
  | { readonly type: "box"; readonly size: Vector3 }
  | { readonly type: "sphere"; readonly radius: number }
  | { readonly type: "cylinder" | "capsule"; readonly radius: number; readonly length: number }
  | { readonly type: "mesh"; readonly filename: string; readonly scale: Vector3 };

/**
 * One `<collision>` of a link.
 * @category Robot files
 */
export interface UrdfCollision {
  /** The shape's frame in the link's. */
  readonly origin: Isometry3;
  readonly geometry: UrdfGeometry;
}

/**
 * How a visual looks.
 * @category Robot files
 */
export interface UrdfMaterial {
  readonly name: string;
  /** Red, green, blue and opacity, from 0 to 1. */
  readonly color: readonly [number, number, number, number] | undefined;
  /** The name of an image file. */
  readonly texture: string | undefined;
}

/**
 * One `<visual>` of a link.
 * @category Robot files
 */
export interface UrdfVisual extends UrdfCollision {
  /** A material given by name alone is looked up. */
  readonly material: UrdfMaterial | undefined;
}

/**
 * A link's `<inertial>`, in the link's frame.
 * @category Robot files
 */
export interface UrdfInertial {
  /** NaN where the element could not be read; the model's `warnings` say why. */
  readonly mass: number;
  /** The center of mass. */
  readonly center: Point3;
  /** About the center of mass, along the link's axes: the rotation of the file's `<origin>` is applied. */
  readonly inertia: Matrix3;
}

/**
 * One `<link>`.
 * @category Robot files
 */
export interface UrdfLink {
  readonly name: string;
  readonly collisions: readonly UrdfCollision[];
  readonly visuals: readonly UrdfVisual[];
  /** `undefined` for a link without mass. */
  readonly inertial: UrdfInertial | undefined;
}

/**
 * One `<joint>`.
 * @category Robot files
 */
export interface UrdfJoint {
  readonly name: string;
  /** Floating and planar joints are read, but stay at their origin and cannot be part of a chain. */
  readonly type: "revolute" | "continuous" | "prismatic" | "fixed" | "floating" | "planar";
  readonly parent: string;
  readonly child: string;
  /** The joint's frame in the parent link's. */
  readonly origin: Isometry3;
  /** A unit vector in the joint's frame; x where the file gives none. */
  readonly axis: Vector3;
  /** Infinite for a continuous joint, and zero to zero for one that does not move. */
  readonly limit: JointLimit;
  /** The greatest speed, where the file gives it. */
  readonly velocity: number | undefined;
  /** The greatest torque or force, where the file gives it. */
  readonly effort: number | undefined;
  /** What the joint follows. A mimic of a mimic is given in terms of the free joint behind both. */
  readonly mimic: Required<Mimic> | undefined;
}

/**
 * Gives the content of a file that a robot description names, or `undefined` where there is none. The name is a
 * `package://` URL or a path, and comes from the description: check it before reading from a disk or a server.
 * @category Robot files
 */
export type ReadFile = (name: string) => FileContent | undefined | Promise<FileContent | undefined>;

/**
 * Which part of a tree makes a chain.
 * @category Robot files
 */
export interface ChainEnds {
  /** The last link. Default: `tool0` if there is one, or else the end of the branch with the most moving joints. */
  readonly tip?: string;
  /** The link in whose frame poses are given. Default: the root. */
  readonly base?: string;
}

import { Isometry3, Vector3 } from "@orthant/geometry";
import { decodeNumbers, type JsonForm, type JsonNumber } from "@orthant/linalg-core/support";
import { checkObject } from "../shared/checks.js";
import { decodeLimit, encodeLimit } from "../shared/limits.js";
import type { ChainJoint, Mimic, ResolvedChainJoint } from "./joint.js";

/**
 * The stored form of a {@link SerialChain}.
 * @category Serial chains
 */
export interface SerialChainJson extends JsonForm<"SerialChain"> {
  readonly joints: readonly {
    readonly name: string;
    readonly type: "revolute" | "prismatic";
    readonly origin: JsonForm<"Isometry3">;
    readonly axis: readonly number[];
    readonly end: JsonForm<"Isometry3">;
    /** `[min, max]` */
    readonly limit: readonly JsonNumber[];
    readonly velocity?: number;
    readonly mimic?: Mimic;
  }[];
  readonly tip: JsonForm<"Isometry3">;
}

type JointJson = SerialChainJson["joints"][number];

export function encodeJoint(joint: ResolvedChainJoint): JointJson {
  const { origin, axis, end, limit } = joint;
  const mimic = joint.mimic && { mimic: { ...joint.mimic } };
  return {
    ...joint,
    ...mimic,
    origin: origin.toJSON(),
    axis: axis.toArray(),
    end: end.toJSON(),
    limit: encodeLimit(limit),
  };
}

export function decodeJoint(operation: string, json: JointJson): ChainJoint {
  const { name, type, origin, axis, end, limit, velocity, mimic } = checkObject(operation, "a joint", json);
  return {
    name,
    type,
    origin: Isometry3.fromJSON(origin),
    axis: Vector3.fromArray(decodeNumbers(operation, axis, 3)),
    end: Isometry3.fromJSON(end),
    limit: decodeLimit(operation, limit),
    velocity,
    mimic,
  };
}

import { existsSync, readFileSync } from "node:fs";
import { Isometry3, UnitQuaternion, Vector3 } from "@orthant/geometry";
import { expect } from "vitest";
import { readTestData, testDataPath } from "#test-data";

export const degrees = (angle) => (angle * Math.PI) / 180;
export const range = (min, max) => ({ min: degrees(min), max: degrees(max) });
export const near = (values, digits = 9) => values.map((value) => expect.closeTo(value, digits));
export const placed = (x, y, z, roll = 0, pitch = 0, yaw = 0) =>
  new Isometry3(new Vector3(x, y, z), UnitQuaternion.fromEuler(roll, pitch, yaw));

export const sampleUrdf = readFileSync(new URL("../../../examples/samples/arm.urdf", import.meta.url), "utf8");
export const robotFile = (name) => readTestData("robots", name);
export const robotJson = (name) => JSON.parse(new TextDecoder().decode(robotFile(name)));

export function readPackaged(name) {
  const path = testDataPath("robots", name.replace("package://", "packages/"));
  return existsSync(path) ? readFileSync(path) : undefined;
}

export function randomPose(random) {
  return placed(...[1, 1, 1, 3, 1.5, 3].map((most) => random.uniform(-most, most)));
}

export function randomJoints(robot, random) {
  for (;;) {
    const joints = robot.limits.map(({ min, max }) =>
      min > max || max - min === Infinity ? random.uniform(-Math.PI, Math.PI) : random.uniform(min, max),
    );
    if (robot.isWithinLimits(joints)) return joints;
  }
}

/** The larger of the distance and the angle between two poses; with a free roll, the angle between their z axes. */
export function missOf(a, b, hasFreeRoll = false) {
  const z = new Vector3(0, 0, 1);
  const turn = hasFreeRoll ? a.transformVector(z).distanceTo(b.transformVector(z)) : a.rotation.angleTo(b.rotation);
  return Math.max(a.translation.distanceTo(b.translation), turn);
}

/** The promise that every solver makes. */
export function expectValid(robot, pose, solutions, tolerance = 1e-8, hasFreeRoll = robot.hasFreeRoll) {
  for (const joints of solutions) {
    const isInside = robot.limits.every(({ min, max }, i) => min > max || (joints[i] >= min && joints[i] <= max));
    const miss = missOf(robot.forward(joints), pose, hasFreeRoll);
    if (!(miss <= tolerance && isInside && robot.isWithinLimits(joints) && joints.length === robot.jointCount)) {
      expect.fail(`${joints} misses by ${miss}, or is outside the limits`);
    }
  }
}

export function sameAngles(a, b, tolerance = 1e-6) {
  return a.every((angle, i) => 2 * Math.abs(Math.sin((angle - b[i]) / 2)) <= tolerance);
}

/** A URDF whose links l0, l1, … follow one another. Each joint is its type and its inner XML. */
export function serialUrdf(joints, linkXml = {}) {
  const links = [0, ...joints].map((_, i) => `<link name="l${i}">${linkXml[i] ?? ""}</link>`);
  const between = joints.map(
    ([type, xml], i) =>
      `<joint name="j${i + 1}" type="${type}"><parent link="l${i}"/><child link="l${i + 1}"/>${xml}</joint>`,
  );
  return `<robot name="serial">\n${[...links, ...between].join("\n")}\n</robot>`;
}

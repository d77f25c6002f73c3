import { OpwRobot, opwPresets, toolVelocity } from "@orthant/kinematics";
import { inverseDynamics, RigidBodyTree } from "@orthant/kinematics/dynamics";
import { Trajectory, timeMove, timePath, writeTrajectoryCsv } from "@orthant/kinematics/trajectory";
import { readUrdf } from "@orthant/kinematics/urdf";
import { InvalidValueError, LimitError, ParseError, Random, ShapeError } from "@orthant/linalg-core";
import { readCsv } from "@orthant/linalg-core/io";
import { describe, expect, it } from "vitest";
import { forkUrdf } from "../dynamics/fork.js";
import { near } from "../support.js";

const shareOf = (values, limits) => Math.max(...values.map((value, i) => Math.abs(value) / limits[i]));
const distance = (a, b) => Math.hypot(...a.map((value, i) => value - b[i]));

/** The states just inside the ends of every piece, and between them. */
function probesOf(trajectory) {
  const { times } = trajectory.toJSON();
  return times
    .slice(1)
    .flatMap((end, i) =>
      [0, 0.13, 0.37, 0.5, 0.82, 1 - 1e-9].map((t) => trajectory.at(times[i] + t * (end - times[i]))),
    );
}

/** Checks the limits, and that no joint or velocity jumps. Gives the share of the time spent within 5% of a limit. */
function expectLawful(trajectory, { velocities, accelerations }, otherShare = () => 0) {
  const probes = [...probesOf(trajectory), trajectory.at(trajectory.duration)];
  let [worst, jump, busy] = [0, 0, 0];
  probes.slice(1).forEach((next, k) => {
    const point = probes[k];
    const step = next.time - point.time;
    const share = Math.max(
      shareOf(point.velocities, velocities),
      shareOf(point.accelerations, accelerations),
      otherShare(point),
    );
    worst = Math.max(worst, share);
    if (share > 0.95) busy += step;
    point.joints.forEach((value, i) => {
      const moved = next.joints[i] - value - (step * (point.velocities[i] + next.velocities[i])) / 2;
      const sped = Math.abs(next.velocities[i] - point.velocities[i]) - step * accelerations[i];
      jump = Math.max(jump, Math.abs(moved) - (accelerations[i] * step * step) / 4, sped);
    });
  });
  expect(worst).toBeLessThanOrEqual(1);
  expect(jump).toBeLessThan(1e-8);
  return busy / trajectory.duration;
}

function distanceToPath(path, joints) {
  return Math.min(
    ...path.slice(1).map((to, k) => {
      const from = path[k];
      const along = from.reduce((sum, value, i) => sum + (joints[i] - value) * (to[i] - value), 0);
      const t = Math.min(Math.max(along / distance(from, to) ** 2 || 0, 0), 1);
      return distance(
        joints,
        from.map((value, i) => value + t * (to[i] - value)),
      );
    }),
  );
}

describe("timePath", () => {
  const limits = { velocities: [1, 2, 0.7], accelerations: [2, 1.5, 9] };

  it("is exact on a line, however it is cut", () => {
    const line = (end, count) => Array.from({ length: count + 1 }, (_, i) => end.map((value) => (value * i) / count));
    for (const count of [1, 2, 1000]) {
      expect(timePath(line([3, 1, -1], count), limits).duration).toBeCloseTo(3.5, 9);
      expect(timePath(line([0.1, 0.3, 0], count), { ...limits, blend: 0.1 }).duration).toBeCloseTo(2 * 0.2 ** 0.5, 9);
    }
    expect(timePath([[0], [4]], { velocities: Infinity, accelerations: 1 }).duration).toBeCloseTo(4, 9);
  });

  it.each([0, 1e-7, 0.02, 0.3])("keeps the limits at every instant, and stays within a blend of %f", (blend) => {
    const random = new Random(3);
    for (let trial = 0; trial < 8; trial++) {
      const path = [[0, 0, 0]];
      for (let k = 0; k < 6; k++) {
        const size = [1, 2, 0.1, 1e-6, 0, 1][Math.floor(random.uniform(0, 6))];
        path.push(k === 3 ? path[k - 1] : path[k].map((value) => value + size * random.uniform(-1, 1)));
      }
      const trajectory = timePath(path, { ...limits, blend });
      expect(expectLawful(trajectory, limits)).toBeGreaterThan(0.95);
      expect(trajectory.at(0).joints).toEqual(path[0]);
      expect(trajectory.at(1e9)).toMatchObject({ joints: path[6], velocities: [0, 0, 0], accelerations: [0, 0, 0] });
      const misses = [
        ...path.map((joints, k) => distance(joints, trajectory.at(trajectory.waypointTimes[k]).joints)),
        ...trajectory.sample(0.05).map(({ joints }) => distanceToPath(path, joints)),
      ];
      expect(Math.max(...misses)).toBeLessThanOrEqual(blend + 1e-12);
      expect(trajectory.duration).toBeLessThanOrEqual(1.001 * timePath(path, limits).duration);
    }
  });

  it("follows a dense curve without stopping", () => {
    const path = Array.from({ length: 501 }, (_, i) => [Math.cos((i * Math.PI) / 250), Math.sin((i * Math.PI) / 250)]);
    const quick = { velocities: [1, 1], accelerations: [1000, 1000] };
    const trajectory = timePath(path, { ...quick, blend: 0.01 });
    expectLawful(trajectory, quick);
    // The integral of max(|sin|, |cos|) over a turn, and a ramp.
    expect(trajectory.duration).toBeCloseTo(4 * Math.SQRT2 + 0.001, 3);
  });

  describe("under loads", () => {
    const model = readUrdf(forkUrdf);
    const tree = new RigidBodyTree(model);
    const loose = { velocities: [9, 9, 9], accelerations: [200, 200, 200] };
    const path = [
      [0, 0, 0],
      [0.9, -0.5, 0.3],
      [0.2, 0.6, -0.9],
      [-0.8, 0.5, 1],
    ];

    it.each([0, 0.2])("keeps the torques, and uses them, with a blend of %f", (blend) => {
      const torques = [150, 140, 40];
      const trajectory = timePath(path, { ...loose, blend, tree, torques });
      const share = (point) =>
        shareOf(inverseDynamics(tree, point.joints, point.velocities, point.accelerations), torques);
      expect(expectLawful(trajectory, loose, share)).toBeGreaterThan(0.95);
      const { matrix } = readCsv(writeTrajectoryCsv(trajectory, { tree }), {
        columns: ["a_torque", "b_torque", "e_torque"],
      });
      expect(shareOf(matrix.row(1).toArray(), torques)).toBeCloseTo(share(trajectory.at(0.01)), 12);
    });

    it.each([0, 0.2])("keeps the tool's speed, and holds it, with a blend of %f", (blend) => {
      const robot = model.chain({ tip: "f" });
      const trajectory = timePath(path, { ...loose, blend, robot, toolSpeed: 0.05 });
      const share = ({ joints, velocities }) => toolVelocity(robot, joints, velocities).linear.norm() / 0.05;
      expect(expectLawful(trajectory, loose, share)).toBeGreaterThan(0.99);
    });

    it("names a joint too weak for the weight, and joints in two orders", () => {
      expect(() => timePath(path, { ...loose, tree, torques: [150, 1, 40] })).toThrow(/joint "b" to bear/);
      const robot = model.chain({ tip: "f" });
      expect(() => timePath(path, { ...loose, tree, torques: 500, robot })).toThrow(/one order/);
      expect(timePath(path.slice(0, 2), { robot, accelerations: 1e9 }).duration).toBeCloseTo(0.9, 6);
    });
  });

  it("refuses a move through the gap of a limit that wraps", () => {
    const limits = Array.from({ length: 6 }, () => ({ min: 2.5, max: -2.5 }));
    const options = { velocities: 1, accelerations: 1, robot: new OpwRobot(opwPresets.abbIrb2400_10, { limits }) };
    const [from, across, around] = [3, -3, 2 * Math.PI - 3].map((angle) => [3, angle, 3, 3, 3, 3]);
    expect(timePath([from, around], options).duration).toBeCloseTo(2 * Math.sqrt(2 * Math.PI - 6));
    expect(() => timePath([from, around, across], options)).toThrow(/joint 2 .* waypoint 2/);
    expect(() => timeMove(from, across, { ...options, jerks: 1 })).toThrow(/forbidden arc/);
  });

  it("takes no time for a path that stays put, and refuses bad input", () => {
    expect(
      timePath(
        [
          [1, 2, 3],
          [1, 2, 3],
        ],
        limits,
      ).sample(0.1),
    ).toMatchObject([{ time: 0, joints: [1, 2, 3] }]);
    const path = [
      [0, 0, 0],
      [1, 1, 1],
    ];
    expect(() => timePath([[0, 0, 0], [1]], limits)).toThrow(ShapeError);
    expect(() => timePath(path, { ...limits, velocities: [1] })).toThrow(ShapeError);
    expect(() => timePath(path, limits).sample(1e-9)).toThrow(LimitError);
    expect(() => timePath([], limits)).toThrow(InvalidValueError);
    expect(() => timePath([[-1e308], [1e308]], { velocities: 1, accelerations: 1 })).toThrow(InvalidValueError);
    for (const options of [
      { velocities: 0 },
      { velocities: undefined },
      { accelerations: Infinity },
      { blend: -1 },
      { jerks: 1 },
      { torques: 1 },
      { toolSpeed: 1 },
      { scene: {} },
    ]) {
      expect(() => timePath(path, { ...limits, ...options })).toThrow(InvalidValueError);
    }
  });
});

describe("timeMove", () => {
  it.each([
    ["reaches every limit", 2, 1, 2, 10, 2.7],
    ["never cruises", 3, 9, 2, 4, 3],
    ["never reaches the acceleration", 4, 1, 9, 4, 5],
    ["only ramps", 2, 9, 9, 1, 4],
  ])("is quickest where it %s", (_, length, velocity, acceleration, jerk, duration) => {
    const limits = { velocities: [velocity, 99], accelerations: [acceleration, 99] };
    const move = timeMove([1, 0], [1 - length, 0.5], { ...limits, jerks: [jerk, 99] });
    expect(move.duration).toBeCloseTo(duration, 9);
    expectLawful(move, limits);
    const changes = move.sample(0.01).map(({ accelerations }) => accelerations[0]);
    expect(changes[0]).toBe(0);
    expect(Math.max(...changes.slice(1).map((value, i) => Math.abs(value - changes[i]))) / 0.01).toBeCloseTo(jerk, 6);
  });
});

describe("a trajectory's stored forms", () => {
  const trajectory = timePath(
    [
      [0, 0],
      [1, 0],
      [1, -1],
    ],
    { velocities: 1, accelerations: 2, blend: 0.1 },
  );

  it("round-trips through JSON, and refuses a damaged form", () => {
    const form = JSON.parse(JSON.stringify(trajectory));
    expect(Trajectory.fromJSON(form).sample(0.1)).toEqual(trajectory.sample(0.1));
    for (const damage of [
      { times: [] },
      { times: form.times.toReversed() },
      { coefficients: form.coefficients.slice(1) },
      { coefficients: form.coefficients.with(3, "NaN") },
      { jointCount: 3 },
      { jointNames: [1, 2] },
      { waypointTimes: null },
      { version: 2 },
    ]) {
      expect(() => Trajectory.fromJSON({ ...form, ...damage })).toThrow(ParseError);
    }
  });

  it("writes a table that ends at rest, with names that stay text", () => {
    const named = Trajectory.fromJSON({ ...trajectory.toJSON(), jointNames: ["=A1", "lift"] });
    const text = writeTrajectoryCsv(named, { period: 0.1 });
    const { matrix, columns } = readCsv(text);
    expect(text).not.toMatch(/,"?=/);
    expect(columns.slice(0, 5)).toEqual(["time", "=A1", "lift", "=A1_velocity", "lift_velocity"]);
    expect(matrix.row(3).toArray()).toEqual([0.3, ...near([0.09, 0, 0.6, 0, 2, 0])]);
    expect(
      matrix
        .row(matrix.rows - 1)
        .toArray()
        .slice(1),
    ).toEqual([1, -1, 0, 0, 0, 0]);
  });
});

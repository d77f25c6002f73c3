import { Isometry3 } from "@orthant/geometry";
import { calibrateHandEye, calibrateTool } from "@orthant/kinematics";
import { InvalidValueError, Random, ShapeError } from "@orthant/linalg-core";
import { describe, expect, it } from "vitest";
import { missOf, near, placed, randomPose } from "../support.js";

const random = new Random(1);
const jitter = (length, angle) =>
  placed(...[length, length, length, angle, angle, angle].map((x) => random.uniform(-x, x)));
const aboutZ = [0, 0.5, 1, 2, 3].map((yaw) => placed(yaw, 1, 2, 0.4, 0, 0).compose(placed(0, 0, 0, 0, 0, yaw)));

describe("calibrateTool", () => {
  const tool = placed(0.03, -0.02, 0.25);
  const touches = Array.from({ length: 8 }, () => placed(1, 2, 0.5).compose(jitter(0, 0.7)).compose(tool.inverse()));

  it("is exact on three touches", () => {
    const result = calibrateTool(touches.slice(0, 3));
    expect(missOf(result.tool, tool)).toBeLessThan(1e-12);
    expect(result.point.toArray()).toEqual(near([1, 2, 0.5], 12));
    expect(result.rms).toBeLessThan(1e-12);
  });

  it("shows a bad touch in its residual", () => {
    const { residuals, rms } = calibrateTool(touches.with(5, touches[5].appendTranslation({ x: 0, y: 0.004, z: 0 })));
    expect(residuals.indexOf(Math.max(...residuals))).toBe(5);
    expect(rms).toBeCloseTo(Math.hypot(...residuals) / Math.sqrt(8), 15);
  });

  it("refuses too few poses, and those about one axis, even with noise", () => {
    expect(() => calibrateTool(touches.slice(0, 2))).toThrow(ShapeError);
    expect(() => calibrateTool(aboutZ)).toThrow(/direction \(0, 0, -?1\)/);
    expect(() => calibrateTool(aboutZ.map((pose) => pose.compose(jitter(1e-3, 1e-3))))).toThrow(InvalidValueError);
    expect(() => calibrateTool([tool, tool, tool])).toThrow(InvalidValueError);
  });
});

describe.each(["flange", "fixed"])("calibrateHandEye with a %s camera", (mount) => {
  const [camera, target] = [randomPose(random), randomPose(random)];
  const viewsFrom = (flanges) =>
    flanges.map((flange) =>
      mount === "flange"
        ? flange.compose(camera).inverseCompose(target)
        : camera.inverseCompose(flange.compose(target)),
    );
  const flanges = Array.from({ length: 30 }, () => placed(0.5, 0, 0.6, 3).compose(jitter(0.3, 0.5)));
  const solve = (poses, views = viewsFrom(poses)) => calibrateHandEye(poses, views, { camera: mount });

  it.each([3, 30])("is exact on %d poses", (count) => {
    const result = solve(flanges.slice(0, count));
    expect(Math.max(missOf(result.camera, camera), missOf(result.target, target), result.rms.angle)).toBeLessThan(
      1e-11,
    );
  });

  it("trusts a target's position above its noisy rotation, in any unit", () => {
    const views = viewsFrom(flanges).map((view) => view.compose(jitter(1e-4, 0.02)));
    const result = solve(flanges, views);
    expect(missOf(result.camera, camera)).toBeLessThan(3e-4);
    expect([result.rms.distance / 1e-4, result.rms.angle / 0.02]).toEqual(near([1, 1], 0));
    const scaled = (pose) => new Isometry3(pose.translation.scale(1000), pose.rotation);
    expect(missOf(solve(flanges.map(scaled), views.map(scaled)).camera, scaled(result.camera))).toBeLessThan(1e-5);
  });

  it("refuses poses that leave the answer open, and shows inverted ones", () => {
    expect(() => solve(aboutZ)).toThrow(/two axes/);
    expect(() => solve([placed(0, 0, 0), placed(1, 0, 0, Math.PI), placed(0, 1, 0, 0, Math.PI)])).toThrow(/half turns/);
    expect(() => solve(flanges, viewsFrom(flanges).slice(1))).toThrow(ShapeError);
    expect(
      solve(
        flanges,
        viewsFrom(flanges).map((view) => view.inverse()),
      ).rms.distance,
    ).toBeGreaterThan(0.05);
  });
});

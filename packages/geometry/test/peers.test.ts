// Our conventions beside those of three.js and gl-matrix, which share no code with us.
import {
  Aabb3,
  Homogeneous2,
  Homogeneous3,
  Isometry3,
  Matrix4,
  Plane3,
  Ray3,
  UnitDualQuaternion,
  UnitQuaternion,
} from "@orthant/geometry";
import { mat3, mat4, quat2 } from "gl-matrix";
import * as THREE from "three";
import { describe, expect, test } from "vitest";
import { expectNear, expectSameMap } from "./support/near.js";
import { repeat, sampler } from "./support/samples.js";

const sample = sampler(9);
const vector = (v) => new THREE.Vector3().copy(v);
const quaternion = (q) => new THREE.Quaternion(q.x, q.y, q.z, q.w);
const matrix = (pose) =>
  new THREE.Matrix4().compose(vector(pose.translation), quaternion(pose.rotation), new THREE.Vector3(1, 1, 1));
const columns = (pose) => pose.toHomogeneous().toColumnMajor();

describe("three.js", () => {
  test("quaternions", () => {
    repeat(300, () => {
      const [a, b, axis, to, angle] = [
        sample.rotation3(),
        sample.rotation3(),
        sample.axis(),
        sample.vector3(),
        sample.angle(),
      ];
      expectNear(UnitQuaternion.fromAxisAngle(axis, angle), new THREE.Quaternion().setFromAxisAngle(axis, angle));
      expectNear(a.compose(quaternion(b)), quaternion(a).multiply(quaternion(b)));
      expectNear(a.transformVector(vector(to)), vector(to).applyQuaternion(a));
      const between = new THREE.Quaternion().setFromUnitVectors(vector(axis), vector(to).normalize());
      expectNear(UnitQuaternion.between(axis, to), between);
      const end = UnitQuaternion.fromAxisAngle(axis, sample.random.uniform(0.5, 3)).compose(a);
      expectNear(a.slerp(end, 0.3), quaternion(a).slerp(quaternion(end), 0.3));
      expectNear(a.angleTo(end), quaternion(a).angleTo(quaternion(end)));
    });
  });

  test.each(["xyz", "xzy", "yxz", "yzx", "zxy", "zyx"])("its Euler order %s is intrinsic", (sequence) => {
    const convention = { sequence, frame: "intrinsic" };
    repeat(100, () => {
      const euler = new THREE.Euler(...repeat(3, () => sample.random.uniform(-1.5, 1.5)), sequence.toUpperCase());
      const angles = Array.from(sequence, (axis) => euler[axis]);
      const theirs = new THREE.Quaternion().setFromEuler(euler);
      expectNear(UnitQuaternion.fromEulerAngles(angles, convention), theirs);
      expectNear(UnitQuaternion.from(theirs).toEulerAngles(convention), angles);
    });
  });

  test("roll, pitch and yaw are its order ZYX", () => {
    const theirs = new THREE.Quaternion().setFromEuler(new THREE.Euler(0.1, 0.2, 0.3, "ZYX"));
    expectNear(UnitQuaternion.fromEuler(0.1, 0.2, 0.3), theirs);
  });

  test("poses and matrices pass both ways as they are", () => {
    repeat(300, () => {
      const [a, b, p] = [sample.pose3(), sample.pose3(), sample.point3()];
      expectNear(columns(a), matrix(a).elements);
      expectNear(columns(a.compose(b)), matrix(a).multiply(matrix(b)).elements);
      expectNear(columns(a.inverse()), matrix(a).invert().elements);
      expectNear(a.transformPoint(vector(p)), vector(p).applyMatrix4(matrix(a)));
      expectSameMap(Isometry3.fromHomogeneous(matrix(a)), a);
      const general = new THREE.Matrix4().fromArray(sample.flat(16));
      expectNear(Matrix4.from(general).det(), general.determinant());
    });
  });

  test("an object faces its target, and a camera's inverse is the view", () => {
    const [eye, target] = [sample.point3(), sample.point3()];
    const [object, camera] = [new THREE.Object3D(), new THREE.PerspectiveCamera(50, 1.5, 0.1, 80)];
    for (const node of [object, camera]) {
      node.position.copy(eye);
      node.lookAt(vector(target));
      node.updateMatrixWorld();
    }
    expectNear(columns(Isometry3.faceTowards(eye, target, object.up)), object.matrixWorld.elements);
    const view = Isometry3.lookAt(eye, target, camera.up);
    expectNear(columns(view), camera.matrixWorldInverse.elements);
    const lens = Homogeneous3.perspective({ fovY: (50 * Math.PI) / 180, aspect: 1.5, near: 0.1, far: 80 });
    const seen = target.addScaled(sample.vector3(), 0.1);
    expectNear(lens.compose(view).transformPoint(seen), vector(seen).project(camera));
  });

  test("rays, boxes and planes", () => {
    let hits = 0;
    repeat(1000, () => {
      const ray = new Ray3(sample.point3().scale(2), sample.vector3());
      const theirs = new THREE.Ray(vector(ray.origin), vector(ray.direction));
      const box = new THREE.Box3().setFromPoints(repeat(5, () => vector(sample.point3())));
      const span = ray.intersectAabb(box);
      const hit = theirs.intersectBox(box, new THREE.Vector3());
      expect(span === undefined).toBe(hit === null);
      if (span) expectNear(ray.pointAt(span.near || span.far), hit);
      if (span) hits++;

      const corners = repeat(3, sample.point3);
      const plane = new THREE.Plane().setFromCoplanarPoints(...corners.map(vector));
      expectNear(Plane3.fromPoints(...corners), [plane.normal, -plane.constant]);
      const distance = theirs.distanceToPlane(plane) ?? -1;
      expectNear((ray.intersectPlane(Plane3.fromPoints(...corners)) ?? -1) / distance, 1, 1e-10);

      const pose = sample.pose3();
      const moved = box.clone().applyMatrix4(matrix(pose));
      expectNear(Aabb3.from(box).transform(pose), [moved.min, moved.max]);
    });
    expect(hits).toBeGreaterThan(100);
  });
});

// Plain arrays as its outputs keep gl-matrix in float64.
describe("gl-matrix", () => {
  test("views and projections", () => {
    const [eye, target, up] = repeat(3, sample.vector3);
    expectNear(
      columns(Isometry3.lookAt(eye, target, up)),
      mat4.lookAt([], eye.toArray(), target.toArray(), up.toArray()),
    );
    for (const [clipSpace, suffix] of [
      ["webgl", "NO"],
      ["webgpu", "ZO"],
    ]) {
      for (const far of [50, Infinity]) {
        const ours = Homogeneous3.perspective({ fovY: 0.9, aspect: 1.6, near: 0.2, far, clipSpace });
        expectNear(ours.toColumnMajor(), mat4[`perspective${suffix}`]([], 0.9, 1.6, 0.2, far));
      }
      const ours = Homogeneous3.orthographic({ left: -1, right: 3, bottom: 2, top: 7, near: 0.5, far: 9, clipSpace });
      expectNear(ours.toColumnMajor(), mat4[`ortho${suffix}`]([], -1, 3, 2, 7, 0.5, 9));
    }
  });

  test("its translate, rotate and scale are our prepends", () => {
    const ours = Homogeneous2.fromTranslation(3, 4).prependRotation(0.7).prependScaling({ x: 2, y: 5 });
    expectNear(ours.toColumnMajor(), mat3.scale([], mat3.rotate([], mat3.fromTranslation([], [3, 4]), 0.7), [2, 5]));
  });

  test("dual quaternions", () => {
    repeat(100, () => {
      const poses = repeat(2, sample.pose3);
      const [a, b] = poses.map(UnitDualQuaternion.fromIsometry);
      const theirs = poses.map((pose) =>
        quat2.fromRotationTranslation([], pose.rotation.toArray(), pose.translation.toArray()),
      );
      expectNear(a, theirs[0]);
      expectNear(a.compose(b), quat2.multiply([], ...theirs));
    });
  });
});

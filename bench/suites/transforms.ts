// Rigid motions beside gl-matrix and three.js, and how curves and fits grow.
import { eigh3, svd3 } from "@orthant/decomp";
import { Curve2, fitIsometry3, Isometry3, Point3, UnitQuaternion, Vector3 } from "@orthant/geometry";
import { Random } from "@orthant/linalg-core";
import { mat4, vec3 } from "gl-matrix";
import * as THREE from "three";
import { compare, isSelected, measure, report } from "../harness.js";

const random = new Random(4);
const randomVector = (): Vector3 => new Vector3(random.normal(), random.normal(), random.normal());
const randomPose = (): Isometry3 => new Isometry3(randomVector(), UnitQuaternion.fromScaledAxis(randomVector()));
const toThree = (pose: Isometry3): THREE.Matrix4 => new THREE.Matrix4().fromArray(pose.toHomogeneous().toColumnMajor());

for (const Storage of [Float64Array, Float32Array]) {
  const title = `transform 1M points, ${Storage.name}`;
  if (!isSelected(title)) continue;
  const pose = randomPose();
  const ours = new Storage(3_000_000).map(() => random.normal());
  const theirs = ours.slice();
  const matrix = pose.toHomogeneous().toColumnMajor(mat4.create() as Float32Array);
  compare(title, {
    ours: () => pose.transformPoints(ours, ours),
    peers: { "gl-matrix": () => vec3.forEach(theirs, 0, 0, 0, vec3.transformMat4, matrix) },
    goals: { "gl-matrix": 2 },
  });
}

const CALLS = 1000;
const WITHIN_1_5 = { "three.js": 1 / 1.5 };
const poses = Array.from({ length: CALLS + 1 }, randomPose);
const points = poses.map(() => Point3.from(randomVector()));
const matrices = poses.map(toThree);
const vectors = points.map(({ x, y, z }) => new THREE.Vector3(x, y, z));
const rotations = poses.map((pose) => pose.rotation);
const quaternions = rotations.map(({ x, y, z, w }) => new THREE.Quaternion(x, y, z, w));

// A result that is read at once. Three.js overwrites one scratch value, which is its fastest way.
const scratchMatrix = new THREE.Matrix4();
const scratchVector = new THREE.Vector3();
const scratchQuaternion = new THREE.Quaternion();

compare("Isometry3.compose × 1000, read", {
  ours: () => {
    let sum = 0;
    for (let i = 0; i < CALLS; i++) {
      const { translation: t, rotation: q } = poses[i].compose(poses[i + 1]);
      sum += t.x + t.y + t.z + q.x + q.y + q.z + q.w;
    }
    return sum;
  },
  peers: {
    "three.js": () => {
      let sum = 0;
      for (let i = 0; i < CALLS; i++) sum += scratchMatrix.multiplyMatrices(matrices[i], matrices[i + 1]).elements[12];
      return sum;
    },
  },
  goals: WITHIN_1_5,
});

compare("Isometry3.transformPoint × 1000, read", {
  ours: () => {
    let sum = 0;
    for (let i = 0; i < CALLS; i++) {
      const { x, y, z } = poses[i].transformPoint(points[i]);
      sum += x + y + z;
    }
    return sum;
  },
  peers: {
    "three.js": () => {
      let sum = 0;
      for (let i = 0; i < CALLS; i++) {
        const { x, y, z } = scratchVector.copy(vectors[i]).applyMatrix4(matrices[i]);
        sum += x + y + z;
      }
      return sum;
    },
  },
  goals: WITHIN_1_5,
});

compare("UnitQuaternion.compose × 1000, read", {
  ours: () => {
    let sum = 0;
    for (let i = 0; i < CALLS; i++) {
      const { x, y, z, w } = rotations[i].compose(rotations[i + 1]);
      sum += x + y + z + w;
    }
    return sum;
  },
  peers: {
    "three.js": () => {
      let sum = 0;
      for (let i = 0; i < CALLS; i++) {
        const { x, y, z, w } = scratchQuaternion.multiplyQuaternions(quaternions[i], quaternions[i + 1]);
        sum += x + y + z + w;
      }
      return sum;
    },
  },
  goals: WITHIN_1_5,
});

// A result that is kept. "three.js" makes a new value, as we must, and "three.js in place" overwrites an old one.
const results: unknown[] = poses.slice();
const oldMatrices = matrices.map((matrix) => matrix.clone());
const oldVectors = vectors.map((vector) => vector.clone());
const oldQuaternions = quaternions.map((quaternion) => quaternion.clone());

compare("Isometry3.compose × 1000, kept", {
  ours: () => {
    for (let i = 0; i < CALLS; i++) results[i] = poses[i].compose(poses[i + 1]);
  },
  peers: {
    "three.js": () => {
      for (let i = 0; i < CALLS; i++) results[i] = new THREE.Matrix4().multiplyMatrices(matrices[i], matrices[i + 1]);
    },
    "three.js in place": () => {
      for (let i = 0; i < CALLS; i++) oldMatrices[i].multiplyMatrices(matrices[i], matrices[i + 1]);
    },
  },
  goals: WITHIN_1_5,
});

compare("Isometry3.transformPoint × 1000, kept", {
  ours: () => {
    for (let i = 0; i < CALLS; i++) results[i] = poses[i].transformPoint(points[i]);
  },
  peers: {
    "three.js": () => {
      for (let i = 0; i < CALLS; i++) results[i] = vectors[i].clone().applyMatrix4(matrices[i]);
    },
    "three.js in place": () => {
      for (let i = 0; i < CALLS; i++) oldVectors[i].copy(vectors[i]).applyMatrix4(matrices[i]);
    },
  },
  goals: WITHIN_1_5,
});

compare("UnitQuaternion.compose × 1000, kept", {
  ours: () => {
    for (let i = 0; i < CALLS; i++) results[i] = rotations[i].compose(rotations[i + 1]);
  },
  peers: {
    "three.js": () => {
      for (let i = 0; i < CALLS; i++) results[i] = quaternions[i].clone().multiply(quaternions[i + 1]);
    },
    "three.js in place": () => {
      for (let i = 0; i < CALLS; i++) oldQuaternions[i].multiplyQuaternions(quaternions[i], quaternions[i + 1]);
    },
  },
  goals: WITHIN_1_5,
});

const stretched = poses.map((pose, i) => pose.rotation.toMatrix().add(points[i].toVector().crossMatrix()));
for (const [name, decompose] of Object.entries({ svd3, eigh3 })) {
  compare(`${name} × 1000`, {
    ours: () => {
      for (let i = 0; i < CALLS; i++) results[i] = decompose(stretched[i]);
    },
  });
}

function reportGrowth(name: string, atMost: number, prepare: (count: number) => () => unknown): void {
  const title = `${name}, 1M over 100k points`;
  if (!isSelected(title)) return;
  const [small, large] = measure(prepare(100_000), prepare(1_000_000));
  report(title, large / small, "× the time", { atMost });
}

reportGrowth("Curve2.atClosest", 2, (count) => {
  const flower = new Float64Array(2 * count).map((_, i) => {
    const angle = (2 * Math.PI * (i >> 1)) / count;
    return (1 + 0.3 * Math.sin(5 * angle)) * (i % 2 ? Math.sin(angle) : Math.cos(angle));
  });
  const curve = new Curve2(flower, { closed: true });
  const queries = points.map(({ x, y }) => ({ x, y }));
  curve.atClosest(queries[0]);
  return () => queries.map((query) => curve.atClosest(query));
});

reportGrowth("Curve2.simplify of a raster", 15, (count) => {
  const raster = new Curve2(new Float64Array(2 * count).map((_, i) => (i % 2 ? ((i >> 1) + 1) & 2 : i >> 2)));
  return () => raster.simplify(0.01);
});

reportGrowth("fitIsometry3", 15, (count) => {
  const from = new Float64Array(3 * count).map(() => random.normal());
  const to = poses[0].transformPoints(from);
  return () => fitIsometry3(from, to);
});

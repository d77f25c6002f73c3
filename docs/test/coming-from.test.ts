// Each piece of code in the Orthant column of the "Coming from" tables is compiled and run. The columns of three.js and
// ml-matrix are run too, and must give the same values. For those in Python, see coming-from-python.ts.
import * as ml from "ml-matrix";
import * as THREE from "three";
import { STLExporter } from "three/addons/exporters/STLExporter.js";
import { STLLoader } from "three/addons/loaders/STLLoader.js";
import { beforeAll, describe, expect, test } from "vitest";
import {
  differenceOf,
  differencesFrom,
  elementsOf,
  expressionsOf,
  moduleOf,
  ORDER,
  ours,
  PAGES,
  runIn,
  SIGNS,
} from "./support/coming-from.js";
import { faultsOf } from "./support/faults.js";

describe("Orthant's column", () => {
  const MISSPELLED = "a.transposed()";
  let faults: Map<string, string>;

  beforeAll(async () => {
    const expressions = [...new Set([...PAGES.flatMap(expressionsOf), MISSPELLED])];
    const found = await faultsOf(expressions.map(moduleOf));
    faults = new Map(expressions.map((expression, i) => [expression, found[i]]));
  }, 300_000);

  test.for(PAGES)("of %s compiles and runs", (page) => {
    const expressions = expressionsOf(page);
    expect(expressions.length).toBeGreaterThan(30);
    const faulty = expressions.filter((expression) => faults.get(expression));
    expect(faulty.map((expression) => `${expression}: ${faults.get(expression)}`).join("\n")).toBe("");
  });

  test("is faulted for a name that does not exist", () => {
    expect(faults.get(MISSPELLED)).toMatch(/does not exist/);
  });
});

describe("ml-matrix", () => {
  function run(code) {
    const [a, b, k] = ["a", "b", "k"].map((name) => new ml.Matrix(ours(name).toRows()));
    const { default: _, "module.exports": __, ...names } = ml;
    return runIn({ ...names, a, b, k, x: ours("x").toArray() }, `return ${code};`);
  }
  const theirs = (code) => {
    const value = run(code);
    return elementsOf(value.to1DArray?.() ?? value);
  };
  const changesA = { ours: "($, a)" };

  test("gives what Orthant gives", () => {
    const comparisons = {
      "Matrix.rand(2, 3)": { theirs: "$.size", ours: "$.toArray().length" },
      "a.setColumn(1, x)": changesA,
      "a.setSubMatrix(b, 0, 0)": changesA,
      "new QR(a).orthogonalMatrix": SIGNS,
      "new QR(a).upperTriangularMatrix": SIGNS,
      "new SVD(a).leftSingularVectors": SIGNS,
      "new SVD(a).rightSingularVectors": SIGNS,
      "new EVD(k).eigenvectorMatrix": SIGNS,
      "new EVD(a).realEigenvalues": ORDER,
      "new EVD(a).imaginaryEigenvalues": ORDER,
    };
    expect(differencesFrom("ml-matrix", theirs, comparisons).join("\n")).toBe("");
  });

  test("would be told from a call that gives something else", () => {
    expect(differenceOf(["a.mmul(b)", "b.matmul(a)"], theirs)).toMatch(/gives/);
  });

  test("differs as the page says", () => {
    expect(run('a.scale("column").get(0, 0)')).toBeCloseTo(4 / Math.sqrt((16 + 4 + 0) / 2), 12);
    expect(run("a.get(0, 9)")).toBeUndefined();
    expect(() => ours("a.get(0, 9)")).toThrow(/9/);
    expect(run("new CHO(k.neg()).isPositiveDefinite()")).toBe(false);
    expect(differenceOf(["solve(a.selection([0, 1, 2], [0]), b)", "lstsq(a.selectColumns([0]), b).x"], theirs)).toBe(
      "",
    );
  });
});

describe("three.js", () => {
  function values() {
    const [v, w, p] = ["v", "w", "p"].map((name) => new THREE.Vector3().copy(ours(name)));
    const [q, r] = ["q", "r"].map((name) => new THREE.Quaternion().fromArray(ours(name).toArray()));
    const points = ours("points");
    const attribute = new THREE.BufferAttribute(points, 3);
    const geometry = new THREE.BufferGeometry().setAttribute("position", attribute).setIndex([...ours("mesh").faces]);
    const object = new THREE.Mesh(geometry);
    object.position.copy(ours("pose").translation);
    object.quaternion.copy(q);
    object.updateMatrixWorld();
    const camera = new THREE.PerspectiveCamera();
    camera.position.copy(p);
    camera.lookAt(0, 0, 0);
    camera.updateMatrixWorld();
    const m = new THREE.Matrix4().fromArray(ours("m").toColumnMajor());
    const box = new THREE.Box3().setFromBufferAttribute(attribute);
    return { v, w, p, q, r, m, points, attribute, geometry, object, camera, box, stlBytes: ours("stlBytes") };
  }
  const run = (code) => runIn({ ...THREE, STLExporter, STLLoader, ...values() }, `return ${code};`);
  function flat(value) {
    if (Array.isArray(value)) return value.flatMap(flat);
    if (value.isQuaternion) return new THREE.Matrix3().setFromMatrix4(rotationOf(value)).transpose().toArray();
    if (value.isMatrix4) return value.clone().transpose().toArray();
    if (value.isBufferGeometry) return flat(new THREE.Box3().setFromBufferAttribute(value.attributes.position));
    if (value.isBox3) return flat([value.min, value.max]);
    return elementsOf(value.array ?? value);
  }
  const rotationOf = (quaternion) => new THREE.Matrix4().makeRotationFromQuaternion(quaternion);
  const theirs = (code) => flat(run(code));
  const corners = "(({ min, max }) => [min, max])";
  const sameBounds = { ours: `${corners}($.bounds())` };

  test("gives what Orthant gives", () => {
    const comparisons = {
      "m.decompose(v, q, w)": { theirs: "($, [v, q, w])" },
      "object.lookAt(p)": { theirs: "($, object.updateMatrix(), object.matrix)" },
      "new Box3().setFromArray(points)": { ours: `${corners}($)` },
      "new BoxGeometry(2, 4, 6)": sameBounds,
      "new CylinderGeometry(1, 1, 4)": sameBounds,
      "attribute.applyMatrix4(object.matrixWorld)": { theirs: "($, points)", ours: "($, points)" },
      "new STLLoader().parse(stlBytes.buffer)": sameBounds,
      "new STLExporter().parse(object, { binary: true })": {
        theirs: "new STLLoader().parse($.buffer)",
        ours: `${corners}(readMesh($).bounds())`,
      },
    };
    expect(differencesFrom("three.js", theirs, comparisons).join("\n")).toBe("");
  });

  test("weights vertex normals by area, and Orthant by angle", () => {
    const mesh = ours("mesh");
    const around = [0, 1, 3];
    const sum = (weightOf) =>
      around
        .map((face) => mesh.faceNormal(face).scale(weightOf(face)))
        .reduce((total, normal) => total.add(normal))
        .normalize();
    const byArea = sum((face) => mesh.faceAreas()[face]);
    const byAngle = sum((face) => {
      const corner = ours("Point3.fromArray(points)");
      const [first, second] = mesh.triangle(face).filter((point) => !point.equals(corner));
      return first.sub(corner).angleTo(second.sub(corner));
    });
    const normal = run("(geometry.computeVertexNormals(), v.fromArray(geometry.attributes.normal.array))");
    expect(byArea.distanceTo(normal)).toBeLessThan(1e-6);
    expect(byAngle.distanceTo(ours("Vector3.fromArray(mesh.vertexNormals())"))).toBeLessThan(1e-12);
    expect(byArea.distanceTo(byAngle)).toBeGreaterThan(0.01);
  });

  test("looks along the up axis, which Orthant refuses", () => {
    expect(run("(object.lookAt(1, 5, 0), object.getWorldDirection(v).y)")).toBeCloseTo(1, 6);
    expect(() => ours("Isometry3.faceTowards(p, p.add(Vector3.unitY()), Vector3.unitY())")).toThrow(/parallel/);
  });

  test("keeps the length of a ray's direction", () => {
    expect(run("new Ray(p, v).at(2, w).distanceTo(p)")).toBeCloseTo(2 * Math.sqrt(14), 12);
    expect(ours("new Ray3(p, v).pointAt(2).distanceTo(p)")).toBeCloseTo(2, 12);
  });

  test("has matrices that are poses only once they are converted", () => {
    const { matrixWorld } = values().object;
    expect(() => ours("mesh").transform(matrixWorld)).toThrow(expect.objectContaining({ code: "INVALID_VALUE" }));
    expect(ours("Isometry3").fromHomogeneous(matrixWorld).approxEquals(ours("pose"))).toBe(true);
  });

  test("differs in the other ways that the page says", () => {
    expect(run("m.makeScale(1, 1, 0).invert().elements")).toEqual(new Array(16).fill(0));
    expect(run("new Vector3().normalize().length()")).toBe(0);
    expect(run("new Box3().isEmpty()")).toBe(true);
    expect(run("new Raycaster(object.localToWorld(p.set(0, 0, -1)), v.normalize()).intersectObject(object)")).toEqual(
      [],
    );
  });
});

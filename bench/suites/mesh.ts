// Reading a million triangles beside three.js, and how each mesh operation grows from 100,000 faces to a million.
import {
  FaceSelection,
  facing,
  flatten,
  Isometry3,
  Mesh,
  Plane3,
  samplePoissonDisk,
  section,
  split,
  Vector3,
} from "@orthant/geometry";
import { readMesh, writeObj, writePly, writeStl } from "@orthant/geometry/io";
import { OBJLoader } from "three/addons/loaders/OBJLoader.js";
import { PLYLoader } from "three/addons/loaders/PLYLoader.js";
import { STLLoader } from "three/addons/loaders/STLLoader.js";
import { mergeVertices } from "three/addons/utils/BufferGeometryUtils.js";
import { compare, isSelected, measure, report, reportTimings } from "../harness.js";
import { peakMegabytes } from "../memory.js";

/** The growth of n log n from 100,000 to a million. */
const N_LOG_N = 12;

/** A torus, or with `isOpen` a doubly curved part of one, of about `faceCount` faces. */
function torus(faceCount: number, isOpen = false): Mesh {
  const rows = Math.round(Math.sqrt(faceCount / 4));
  const columns = 2 * rows;
  const [across, along, turn] = isOpen ? [columns + 1, rows + 1, 2] : [columns, rows, 2 * Math.PI];
  const vertices = new Float64Array(3 * across * along);
  for (let n = 0; n < across * along; n++) {
    const around = (turn * (n % across)) / columns;
    const tube = (turn * Math.floor(n / across)) / rows;
    const radius = 20 + 10 * Math.cos(tube);
    vertices[3 * n] = radius * Math.cos(around);
    vertices[3 * n + 1] = radius * Math.sin(around);
    vertices[3 * n + 2] = 10 * Math.sin(tube);
  }
  const faces = new Uint32Array(6 * rows * columns);
  const at = (i: number, j: number): number => (j % along) * across + (i % across);
  for (let n = 0; n < rows * columns; n++) {
    const [i, j] = [n % columns, Math.floor(n / columns)];
    faces.set([at(i, j), at(i + 1, j), at(i + 1, j + 1), at(i, j), at(i + 1, j + 1), at(i, j + 1)], 6 * n);
  }
  return new Mesh(vertices, faces, { copy: false });
}

/** The walls of a plate with round holes in rows, so that a level plane cuts every face. */
function perforatedWalls(faceCount: number): Mesh {
  const side = Math.round(Math.sqrt(faceCount / 40));
  const vertices: number[] = [];
  const faces: number[] = [];
  const addWall = (x: number, y: number, radius: number, turn: number): void => {
    const first = vertices.length / 3;
    for (let i = 0; i < 20; i++) {
      const angle = (turn * i) / 20;
      for (const z of [-1, 1]) vertices.push(x + radius * Math.cos(angle), y + radius * Math.sin(angle), z);
      const [here, next] = [first + 2 * i, first + 2 * ((i + 1) % 20)];
      faces.push(here, next, next + 1, here, next + 1, here + 1);
    }
  };
  addWall(side / 2, side / 2, side, 2 * Math.PI);
  for (let n = 0; n < side * side; n++) addWall(n % side, Math.floor(n / side), 0.3, -2 * Math.PI);
  return new Mesh(vertices, faces);
}

/** Without the normals, which would keep the corners of neighboring faces apart. */
function readStlWithThree(file: ArrayBuffer): unknown {
  return mergeVertices(new STLLoader().parse(file).deleteAttribute("normal"));
}

const [small, large] = [torus(1e5), torus(1e6)];
const stl = writeStl(large);

// First, as pages that the process already holds would not be counted.
if (isSelected("STL memory")) {
  const withFile = (read: () => unknown): number => peakMegabytes(read) + stl.length / 1e6;
  report(
    "STL memory, 1M faces, file included",
    withFile(() => readMesh(stl)),
    "MB",
    { atMost: 300 },
  );
  report(
    "STL memory, 1M faces, three.js",
    withFile(() => readStlWithThree(stl.buffer)),
    "MB",
  );
}

compare("read and weld binary STL, 1M faces", {
  ours: () => readMesh(stl),
  peers: { "three.js": () => readStlWithThree(stl.buffer) },
  goals: { "three.js": 3 },
});

if (isSelected("read 100k faces")) {
  const [text, obj, ply] = [writeStl(small, { format: "ascii" }), writeObj(small), writePly(small)];
  const peers = {
    "ASCII STL": [text, () => readStlWithThree(text.buffer)],
    OBJ: [obj, () => new OBJLoader().parse(obj)],
    "binary PLY": [ply, () => new PLYLoader().parse(ply.buffer)],
  } as const;
  for (const [format, [file, peer]] of Object.entries(peers)) {
    compare(`read 100k faces, ${format}`, { ours: () => readMesh(file), peers: { "three.js": peer } });
  }
}

const plane = new Plane3(new Vector3(0.1, 0.2, 1), 1);
const pose = Isometry3.fromTranslation(1, 2, 3);

/** Each takes a mesh, prepares what it needs, and gives the call to time. */
const operations: Record<string, (mesh: Mesh) => () => unknown> = {
  readMesh(mesh) {
    const file = writeStl(mesh);
    return () => readMesh(file);
  },
  merge: (mesh) => () => new Mesh(mesh.vertices, mesh.faces, { tolerance: 1e-6, dropDegenerate: true }),
  transform: (mesh) => () => mesh.transform(pose),
  "area and volume": (mesh) => () => mesh.area() + mesh.volume(),
  vertexNormals: (mesh) => () => mesh.vertexNormals(),
  topology: (mesh) => () => mesh.topology(),
  patches: (mesh) => () => mesh.patches(),
  selection: (mesh) => () => FaceSelection.all(mesh).keep(facing(plane.normal, 1)).toMesh(),
  section: (mesh) => () => section(mesh, plane),
  "capped split": (mesh) => () => split(mesh, plane, { cap: true }),
  "perforated cap"(mesh) {
    const walls = perforatedWalls(mesh.faceCount);
    return () => split(walls, new Plane3(new Vector3(0, 0, 1), 0), { cap: true });
  },
  samplePoissonDisk: (mesh) => () => samplePoissonDisk(mesh, 300 / Math.sqrt(mesh.faceCount)),
  flatten(mesh) {
    const patch = torus(mesh.faceCount, true);
    return () => flatten(patch);
  },
};

for (const [name, prepare] of Object.entries(operations)) {
  if (!isSelected(`${name} growth`)) continue;
  const [smallTime, largeTime] = measure(prepare(small), prepare(large));
  reportTimings(`${name}, 1M faces`, { ours: largeTime, peers: {} });
  report(`${name} growth, 100k to 1M faces`, largeTime / smallTime, "×", { atMost: N_LOG_N });
}

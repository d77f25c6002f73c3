// Fills boundary loops. Flat ones are triangulated in their plane, around each other. Small warped ones get the
// triangles of least area (Barequet and Sharir, 1995), and large ones those of their shadow. What is left, or would
// repeat an edge of the mesh, gets a fan around a new vertex.
import { Vector3 } from "@orthant/linalg-core";
import type { MeshArrays } from "./arguments.js";
import { findBoundaryLoops } from "./boundary.js";
import { findEdges } from "./edges.js";
import { faceNormal, nextCorner } from "./measure.js";
import { fillRings, groupRings, type Ring, toRing } from "./rings.js";
import { triangulate, tryTriangulate } from "./triangulate.js";

/**
 * Options of {@link Mesh.fillHoles}.
 * @category Meshes
 */
export interface FillHolesOptions {
  /** Loops longer than this stay open, such as the rim of a scan. Default Infinity. */
  readonly maxLength?: number;
}

/** A loop is flat within this share of its length, which allows for float32 files. */
const FLAT = 1e-6;
/** The search for the least area takes cubic time. */
const MOST_SEARCHED = 200;
/** Only this many of the largest flat loops are asked whether others lie in their plane. */
const MOST_HOSTS = 256;

interface Loop {
  /** Directed as the new faces are to be wound. */
  readonly nodes: number[];
  readonly corners: Vector3[];
  readonly length: number;
  readonly area: number;
  /** Zero if the loop encloses no area. */
  readonly normal: Vector3;
}

function toLoop(vertices: Float64Array, boundary: Uint32Array): Loop {
  const nodes = Array.from(boundary).reverse();
  const corners = nodes.map((node) => Vector3.fromArray(vertices, 3 * node));
  let [length, sum] = [0, Vector3.zero()];
  corners.forEach((corner, i) => {
    const edge = corners[(i + 1) % corners.length].sub(corner);
    length += edge.norm();
    sum = sum.add(corner.sub(corners[0]).cross(edge));
  });
  return { nodes, corners, length, area: sum.norm() / 2, normal: sum.tryNormalize() ?? sum };
}

const liesIn = (host: Loop, { corners }: Loop): boolean =>
  host.area > 0 &&
  corners.every((corner) => Math.abs(corner.sub(host.corners[0]).dot(host.normal)) <= FLAT * host.length);

/** The loop as seen along the host's normal, in the coordinate plane that shows it largest. */
function shadowOf({ nodes }: Loop, host: Loop, vertices: Float64Array): Ring {
  const sizes = host.normal.toArray().map(Math.abs);
  const across = sizes.indexOf(Math.max(...sizes));
  const origin = host.corners[0].toArray();
  return toRing(nodes, (node, axis) => {
    const k = (across + 1 + axis) % 3;
    return vertices[3 * node + k] - origin[k];
  });
}

function leastArea({ nodes, corners }: Loop, isEdge: (a: number, b: number) => boolean): number[] | undefined {
  const n = nodes.length;
  const costs = new Float64Array(n * n);
  const apexes = new Uint8Array(n * n);
  for (let span = 2; span < n; span++) {
    for (let from = 0, to = span; to < n; from++, to++) {
      costs[from * n + to] = Infinity;
      if (span < n - 1 && isEdge(nodes[from], nodes[to])) continue;
      const base = corners[to].sub(corners[from]);
      for (let apex = from + 1; apex < to; apex++) {
        const area = base.cross(corners[apex].sub(corners[from])).norm();
        // The last term keeps faces without area out, where three corners are in line.
        const cost =
          costs[from * n + apex] + costs[apex * n + to] + area + (area < FLAT * base.dot(base) ? base.dot(base) : 0);
        if (cost >= costs[from * n + to]) continue;
        costs[from * n + to] = cost;
        apexes[from * n + to] = apex;
      }
    }
  }
  const unfold = (from: number, to: number, apex = apexes[from * n + to]): number[] =>
    to - from < 2 ? [] : [nodes[from], nodes[apex], nodes[to], ...unfold(from, apex), ...unfold(apex, to)];
  return costs[n - 1] < Infinity ? unfold(0, n - 1) : undefined;
}

/** Each flat loop that may have others in its plane, followed by those; and each other loop alone. */
function groupByPlane(loops: Loop[], mayHost: (loop: Loop) => boolean): Loop[][] {
  const [planes, alone]: Loop[][][] = [[], []];
  for (const loop of loops.sort((a, b) => b.area - a.area)) {
    const plane = planes.find(([host]) => liesIn(host, loop));
    if (plane) plane.push(loop);
    else (planes.length < MOST_HOSTS && liesIn(loop, loop) && mayHost(loop) ? planes : alone).push([loop]);
  }
  return [...planes, ...alone];
}

export function fillHoles(mesh: MeshArrays, maxLength: number): MeshArrays {
  const { vertices, faces } = mesh;
  const edges = findEdges(mesh);
  const loops = findBoundaryLoops(mesh, edges)
    .map((boundary) => toLoop(vertices, boundary))
    .filter(({ length }) => length <= maxLength);
  const vertexCount = vertices.length / 3;
  const keyOf = (a: number, b: number): number => Math.min(a, b) * vertexCount + Math.max(a, b);
  const onLoop = new Set(loops.flatMap(({ nodes }) => nodes));
  // The edges between the loops' vertices, each with a face that it has.
  const faceAt = new Map<number, number>();
  for (let h = 0; h < faces.length; h++) {
    if (edges.mates[h] < 0 || !onLoop.has(faces[h]) || !onLoop.has(faces[nextCorner(h)])) continue;
    faceAt.set(keyOf(faces[h], faces[nextCorner(h)]), Math.floor(h / 3));
  }
  const isEdge = (a: number, b: number): boolean => faceAt.has(keyOf(a, b));
  /** Takes these triangles, unless an edge between two of them is there already. */
  const accept = (corners: number[] | undefined): corners is number[] => {
    const seen = new Set<number>();
    const keys = corners?.map((node, h) => keyOf(node, corners[nextCorner(h)]));
    const diagonals = keys?.filter((key) => seen.has(key) || !seen.add(key));
    if (!diagonals || diagonals.some((key) => faceAt.has(key))) return false;
    for (const key of diagonals) faceAt.set(key, 0);
    return true;
  };
  // The rim of a flat sheet has the sheet inside it, so the loops within it are holes in their own right.
  const scratch = new Float64Array(3);
  const isNoRim = ({ nodes, normal }: Loop): boolean => {
    faceNormal(mesh, faceAt.get(keyOf(nodes[0], nodes[1])) ?? 0, scratch);
    return normal.dot(Vector3.fromArray(scratch)) > FLAT - 1;
  };

  const centers: number[] = [];
  const fillAlone = (loop: Loop): number[] => {
    const { nodes, corners } = loop;
    const fillShadow = (): number[] | undefined => fillRings([shadowOf(loop, loop, vertices)], tryTriangulate);
    const flat = nodes.length === 3 ? nodes : liesIn(loop, loop) ? fillShadow() : undefined;
    if (accept(flat)) return flat;
    const warped = nodes.length <= MOST_SEARCHED ? leastArea(loop, isEdge) : fillShadow();
    if (accept(warped)) return warped;
    const center = corners.reduce((sum, corner) => sum.addScaled(corner, 1 / nodes.length), Vector3.zero());
    const hub = vertexCount + centers.push(...center.toArray()) / 3 - 1;
    return nodes.flatMap((node, i) => [node, nodes[(i + 1) % nodes.length], hub]);
  };
  const added = groupByPlane(loops, isNoRim).flatMap((plane) => {
    const loopOf = new Map(plane.map((loop) => [shadowOf(loop, plane[0], vertices), loop]));
    return groupRings([...loopOf.keys()]).flatMap((rings) => {
      const members = rings.map((ring) => loopOf.get(ring) as Loop);
      const around = rings.length > 1 && isNoRim(members[0]) ? fillRings(rings, triangulate) : undefined;
      return accept(around) ? around : members.flatMap(fillAlone);
    });
  });
  const filled = {
    vertices: new Float64Array(vertices.length + centers.length),
    faces: new Uint32Array(faces.length + added.length),
  };
  filled.vertices.set(vertices);
  filled.vertices.set(centers, vertices.length);
  filled.faces.set(faces);
  filled.faces.set(added, faces.length);
  return filled;
}

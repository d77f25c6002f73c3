import { expect } from "vitest";

/** The unit corner tetrahedron, wound outward. */
export const CORNERS = [0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1];
export const FACES = [0, 2, 1, 0, 1, 3, 1, 2, 3, 2, 0, 3];

export const VERTEX = '<input semantic="VERTEX" source="#v" offset="0"/>';

export const source = (id, numbers, stride = 3) =>
  `<source id="${id}"><float_array id="${id}-a">${numbers.join(" ")}</float_array>
  <technique_common><accessor source="#${id}-a" stride="${stride}"/></technique_common></source>`;

export function collada({
  asset = "",
  points = CORNERS,
  faces = `<triangles count="4" material="m">${VERTEX}<p>${FACES.join(" ")}</p></triangles>`,
  nodes = '<node name="n"><instance_geometry url="#g"/></node>',
  more = "",
} = {}) {
  return `<?xml version="1.0"?>
<COLLADA><asset>${asset}</asset>${more}
<library_geometries><geometry id="g"><mesh>
${source("xyz", points)}
<vertices id="v"><input semantic="POSITION" source="#xyz"/></vertices>
${faces}
</mesh></geometry></library_geometries>
<library_visual_scenes><visual_scene id="s">${nodes}</visual_scene></library_visual_scenes>
<scene><instance_visual_scene url="#s"/></scene></COLLADA>`;
}

export const BUFFER = Buffer.concat(
  [new Float32Array(CORNERS), new Uint16Array(FACES)].map(({ buffer }) => Buffer.from(buffer)),
);

export function gltf(changes = {}) {
  return JSON.stringify({
    asset: { version: "2.0" },
    scenes: [{ nodes: [0] }],
    nodes: [{ mesh: 0 }],
    meshes: [{ primitives: [{ attributes: { POSITION: 0 }, indices: 1 }] }],
    accessors: [
      { bufferView: 0, componentType: 5126, type: "VEC3", count: 4 },
      { bufferView: 1, componentType: 5123, type: "SCALAR", count: 12 },
    ],
    bufferViews: [
      { buffer: 0, byteLength: 48 },
      { buffer: 0, byteOffset: 48, byteLength: 24 },
    ],
    buffers: [{ byteLength: 72, uri: `data:application/octet-stream;base64,${BUFFER.toString("base64")}` }],
    ...changes,
  });
}

export const boundsOf = (mesh) => [...mesh.bounds().min.toArray(), ...mesh.bounds().max.toArray()];
export const close = (values, digits = 12) => values.map((value) => expect.closeTo(value, digits));

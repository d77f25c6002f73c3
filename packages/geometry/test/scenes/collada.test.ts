import { readCollada } from "@orthant/geometry/scenes";
import { InvalidValueError, LimitError, ParseError } from "@orthant/linalg-core";
import { describe, expect, it } from "vitest";
import { boundsOf, close, collada, FACES, source, VERTEX } from "./samples.js";

const read = (parts, options) => readCollada(collada(parts), options);
const SHOW = '<instance_geometry url="#g"/>';

describe("nodes", () => {
  it.each([
    ["<translate>1 2 3</translate><rotate>0 0 2 90</rotate><scale>2 1 1</scale>", [0, 2, 3, 1, 4, 4]],
    ["<matrix>1 2 0 5  0 1 0 0  0 0 1 0  0 0 0 1</matrix>", [5, 0, 0, 7, 1, 1]],
    ["<lookat>2 0 0  0 0 0  0 0 1</lookat><scale>1 2 3</scale>", [2, 0, 0, 5, 1, 2]],
    ["<rotate>0 0 0 0</rotate><scale>-1 1 1</scale>", [-1, 0, 0, 0, 1, 1]],
  ])("place a solid by %s, and keep its outside out", (transforms, bounds) => {
    const { mesh, parts } = read({ nodes: `<node>${transforms}<node>${SHOW}</node></node>` });
    expect(boundsOf(mesh)).toEqual(close(bounds));
    expect(mesh.volume()).toBeGreaterThan(0);
    expect(parts[0].mesh.volume()).toBeCloseTo(mesh.volume(), 12);
  });

  it("are in the file's unit, and are not turned for its up axis", () => {
    const asset = '<unit meter="0,5"/><up_axis> Z_UP </up_axis>';
    const { mesh, upAxis } = read({ asset, nodes: `<node><translate>0 0 2</translate>${SHOW}</node>` });
    expect([boundsOf(mesh), upAxis]).toEqual([[0, 0, 1, 0.5, 0.5, 1.5], "z"]);
  });

  it("show library nodes and skins", () => {
    const { parts } = read({
      more: `<library_nodes><node id="lib">${SHOW}</node></library_nodes><library_controllers><controller id="c">
        <skin source="#g"><bind_shape_matrix>1 0 0 9 0 1 0 0 0 0 1 0 0 0 0 1</bind_shape_matrix></skin></controller></library_controllers>`,
      nodes: `<node><instance_node url="#lib"/></node><node><translate>5 0 0</translate><instance_node url="#lib"/></node>
        <node name="skinned"><instance_controller url="#c"/></node>`,
    });
    expect(parts.map(({ name, mesh }) => [name, mesh.bounds().min.x])).toEqual([
      ["lib", 0],
      ["lib", 5],
      ["skinned", 9],
    ]);
  });
});

describe("faces", () => {
  const NORMAL = '<input semantic="NORMAL" source="#unused" offset="1"/>';
  // An L of area 3, whose first corner does not see all the others.
  const points = [2, 1, 0, 1, 1, 0, 1, 2, 0, 0, 2, 0, 0, 0, 0, 2, 0, 0];

  it.each([
    `<polylist count="2">${VERTEX}${NORMAL}<vcount>2 6</vcount><p>0 9 1 9 0 9 1 9 2 9 3 9 4 9 5 9</p></polylist>`,
    `<polygons count="1">${VERTEX}<p>0 1 2 3 4 5</p></polygons><lines count="1">${VERTEX}<p>0 1</p></lines>`,
    `<trifans count="1">${VERTEX}<p>4 5 0 1 2 3</p></trifans><triangles count="0"/>`,
    `<tristrips count="2">${VERTEX}<p>5 0 4 1</p><p>1 2 4 3</p></tristrips>`,
  ])("cover a concave outline from %s", (faces) => {
    const { mesh } = read({ points, faces });
    expect(mesh.area()).toBeCloseTo(3, 14);
    expect(mesh.faceNormals().filter((_, i) => i % 3 === 2)).toEqual(new Float64Array(4).fill(1));
  });

  it("take their positions from the named parameters of a wider source", () => {
    const wide = collada({ points: [7, 7, 0, 0, 0, 7, 1, 0, 0, 7, 0, 1, 0, 7, 0, 0, 1] });
    const parameters = '<param/><param name="X"/><param name="Y"/><param name="Z"/>';
    expect(readCollada(wide.replace('stride="3"/>', `offset="1" stride="4">${parameters}</accessor>`))).toEqual(read());
  });

  it("of several materials are parts, and one closed mesh", () => {
    const half = (material, corners) =>
      `<triangles count="2" material="${material}">${VERTEX}<p>${corners.join(" ")}</p></triangles>`;
    const effect = (id, more) => `<effect id="${id}"><profile_COMMON><technique><phong>
      <diffuse><color>1 0.5 0 1</color></diffuse>${more}</phong></technique></profile_COMMON></effect>`;
    const { mesh, parts } = read({
      faces: half("bound", FACES.slice(0, 6)) + half("glass", FACES.slice(6)),
      more: `<library_effects>${effect("a", "<transparency><float>0</float></transparency>")}
        ${effect("b", '<transparent opaque="RGB_ZERO"><color>1 1 1 1</color></transparent><transparency><float>0.75</float></transparency>')}</library_effects>
        <library_materials><material id="paint"><instance_effect url="#a"/></material><material id="glass"><instance_effect url="#b"/></material></library_materials>`,
      nodes: `<node><instance_geometry url="#g"><bind_material><technique_common>
        <instance_material symbol="bound" target="#paint"/></technique_common></bind_material></instance_geometry></node>`,
    });
    expect(parts.map(({ color }) => color)).toEqual([[1, 0.5, 0, 1], close([1, 0.5, 0, 0.25])]);
    expect([mesh.isWatertight(), mesh.vertexCount]).toEqual([true, 4]);
  });

  it("keep the colors of their own corners", () => {
    const faces = `${source("rgb", [1, 0, 0, 1, 0, 0, 1, 1], 4)}<triangles count="2">${VERTEX}
      <input semantic="COLOR" source="#rgb" offset="1"/><p>0 0 2 0 1 0  0 1 1 1 3 1</p></triangles>`;
    const [{ mesh, vertexColors }] = read({ faces }).parts;
    expect(Array.from(mesh.faces, (vertex) => vertexColors[3 * vertex])).toEqual([255, 255, 255, 0, 0, 0]);
  });
});

describe("files", () => {
  it.each([
    Buffer.from(`\ufeff${collada().replaceAll("\n", "\r\n")}`, "utf16le"),
    `\n<!-- a -- b -->\n${collada({ asset: "<title>R&D</title>" })}`,
    collada({ points: ["0,0", 0, 0, "1,0", 0, 0, 0, 1, 0, 0, 0, 1] }),
  ])("may be saved in many ways (%#)", (input) => {
    expect(readCollada(input)).toEqual(read());
  });

  it.each([
    ["0 2 1 0", "0 2 4 0", /line 7: expected whole indices below 4/],
    ["0 2 1 0 1 3", "0 2 1", /4 triangles, got 9/],
    ["0 0 0 1 0 0", "0 0 0\n1 nan 0", /line 5: expected a finite number in <float_array>, got "nan"/],
    ['url="#g"', 'url="other.dae#g"', /other.dae#g/],
    ["<instance_g", "<skew>45 0 1 0 1 0 0</skew><instance_g", /<skew>/],
    ["<instance_g", "<matrix>1 0 0</matrix><instance_g", /16 numbers/],
    ["<p>", "<ph/><p>", /holes/],
    ["<asset>", '<asset><unit meter="inch"/>', /"inch"/],
    [/triangles/g, "lines", /only lines/],
    [/COLLADA/g, "robot", /<robot>/],
    ["</COLLADA>", "", /well-formed/],
    [/.*/s, "arm.dae", /looks like a path/],
  ])("are refused when %s becomes %s", (good, bad, message) => {
    expect(() => readCollada(collada().replace(good, bad))).toThrow(ParseError);
    expect(() => readCollada(collada().replace(good, bad))).toThrow(message);
  });

  it("are refused past the limits, and with unknown options", () => {
    const level = (i) => `<node id="n${i}">${`<instance_node url="#n${i + 1}"/>`.repeat(2)}</node>`;
    const doubling = `${Array.from({ length: 40 }, (_, i) => level(i)).join("")}<node id="n40"/>`;
    expect(() => read({ nodes: doubling })).toThrow(LimitError);
    expect(() => read({ nodes: '<node id="a"><instance_node url="#a"/></node>' })).toThrow(/hold itself/);
    expect(() => read({}, { maxFaces: 3 })).toThrow(LimitError);
    expect(() => read({}, { maxFace: 3 })).toThrow(InvalidValueError);
  });
});

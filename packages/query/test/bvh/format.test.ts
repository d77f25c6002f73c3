import { ParseError, Random } from "@orthant/linalg-core";
import { Bvh, deviation, TriMesh } from "@orthant/query";
import { describe, expect, it } from "vitest";
import { bumpyTorus, expectNear, randomFlat } from "../support.js";

// Users store these bytes, so they must open in every later release.
const BOXES_VERSION_1 =
  "T0JWSAEAAAADAAAAAwAAAAEAAAAAAAAAemgEUgAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAABVVVVVVVWFQf///////////////wIAABBXVV" +
  "UFV1VVBQEAAAAAAAAA////////////////V1VVBVdVVQVXVVUFAAAAAAIAAABUVVUN//////////8CAAAQrKqqAqyqqgICAAAAAQAAAAAAAAAC" +
  "AAAAAQAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAADwPwAAAAAAAPA/AAAAAAAA8D8AAAAAAAAUQAAAAAAAAAAAAAAAAAAAAA" +
  "AAAAAAAAAYQAAAAAAAAPA/AAAAAAAA8D8AAAAAAADwPwAAAAAAAPA/AAAAAAAA8D8AAAAAAAAAQAAAAAAAAABAAAAAAAAAAEA=";
const OCTAHEDRON_VERSION_1 =
  "T0JWSAEAAAAIAAAAAwAAAAIAAAAGAAAAu8qJBAAAAAAAAAAAAADwvwAAAAAAAPC/AAAAAAAA8L8AAAAAAACgQf///////////////wIAABACAA" +
  "AQAgAAEAEAAAAAAAAA////////////////AgAACAIAABACAAAQAAAAAAQAAAD///8H//////////8CAAAQAgAAEAIAABAEAAAABAAAAAEAAAAC" +
  "AAAABQAAAAYAAAAHAAAABAAAAAAAAAADAAAAAAAAAAAA8D8AAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAADwPwAAAAAAAAAAAAAAAAAAAA" +
  "AAAAAAAAAAAAAAAAAAAPA/AAAAAAAA8L8AAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAADwvwAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAA" +
  "AAAAAPC/AAAAAAEAAAACAAAAAQAAAAMAAAACAAAAAwAAAAQAAAACAAAABAAAAAAAAAACAAAAAQAAAAAAAAAFAAAAAwAAAAEAAAAFAAAABAAAAA" +
  "MAAAAFAAAAAAAAAAQAAAAFAAAA";

const decode = (text) => Uint8Array.from(Buffer.from(text, "base64"));

/** Changes words, and then sets the checksum as the documentation specifies it. */
function rewritten(text, changes) {
  const words = new Int32Array(decode(text).buffer);
  Object.assign(words, changes, { 6: 0 });
  words[6] = words.reduce((sum, word) => {
    const mixed = Math.imul(sum ^ word, 0x9e3779b1);
    return mixed ^ (mixed >>> 15);
  }, 0);
  return words.buffer;
}

it("opens version 1", () => {
  expect([...Bvh.fromBytes(decode(BOXES_VERSION_1)).overlappingPairs()]).toEqual([0, 2]);
  const octahedron = TriMesh.fromBytes(rewritten(OCTAHEDRON_VERSION_1, {}));
  expectNear(deviation(octahedron, [0, 0, 0])[0], -1 / Math.sqrt(3), 1e-15);
  expect(octahedron.castRays([0, 0, 5], [0, 0, -1]).distances[0]).toBe(4);
});

describe("a mesh's bytes", () => {
  const shape = new TriMesh(bumpyTorus());
  const points = randomFlat(new Random(1), 100);

  it("can be transferred, shared, or read from any offset", () => {
    const bytes = shape.toBytes();
    const padded = new Uint8Array(bytes.length + 9);
    padded.set(bytes, 3);
    const shared = shape.toBytes({ shared: true });
    expect(shared.buffer).toBeInstanceOf(SharedArrayBuffer);
    for (const input of [structuredClone(bytes, { transfer: [bytes.buffer] }), shared.buffer, padded.subarray(3)]) {
      expect(deviation(TriMesh.fromBytes(input), points)).toEqual(deviation(shape, points));
    }
  });

  it("are viewed and never written, also in a Node buffer", () => {
    const bytes = Buffer.from(shape.toBytes().buffer);
    const opened = TriMesh.fromBytes(bytes);
    expect(opened.mesh.vertices.buffer).toBe(bytes.buffer);
    opened.refit(opened.mesh.vertices.map((value) => 2 * value));
    expect(opened.toBytes()).toEqual(shape.toBytes());
    expect(bytes.equals(shape.toBytes())).toBe(true);
  });
});

describe("damaged bytes", () => {
  it("are refused wherever they are changed or cut", () => {
    const bytes = decode(OCTAHEDRON_VERSION_1);
    for (let i = 0; i < bytes.length; i++) {
      expect(() => TriMesh.fromBytes(bytes.with(i, bytes[i] ^ (1 << (i % 8))))).toThrow(ParseError);
      expect(() => TriMesh.fromBytes(bytes.subarray(0, i))).toThrow(ParseError);
    }
  });

  it.each([
    [{ 0: 0 }, /signature/],
    [{ 1: 2 }, /newer release/],
    [{ 2: -1 }, /at most/],
    [{ 3: -1 }, /cut short/],
    [{ 4: 1 }, /expected a TriMesh, got a Bvh/],
    [{ 15: -1 }, /finite grid/],
    [{ 22: 0 }, /form a tree/],
    [{ 22: 2 }, /form a tree/],
    [{ 31: 2 ** 31 - 1 }, /form a tree/],
    [{ 40: 99 }, /form a tree/],
    [{ 49: -1 }, /vertices/],
    [{ 84: 6 }, /face/],
  ])("with a right checksum are refused too: %o", (changes, message) => {
    const open = () => TriMesh.fromBytes(rewritten(OCTAHEDRON_VERSION_1, changes));
    expect(open).toThrow(ParseError);
    expect(open).toThrow(message);
  });
});

// biome-ignore-all lint/suspicious/noTemplateCurlyInString: xacro writes its expressions so.
import { readSrdf, readUrdf, readXacro } from "@orthant/kinematics/urdf";
import { OrthantError, Random } from "@orthant/linalg-core";
import { expect, it } from "vitest";
import { sampleUrdf, serialUrdf } from "../support.js";

it.each(["ISO-8859-1", "ANSI", "latin-1", "unicode", "UCS-2"])(
  "reads a file labeled %s, however it was saved",
  (label) => {
    const text = `<?xml version="1.0" encoding="${label}"?><robot name="Stäubli"><link name="a"/></robot>`;
    for (const encoding of ["utf8", "latin1"]) expect(readUrdf(Buffer.from(text, encoding)).name).toBe("Stäubli");
  },
);

it.each([
  ['<orgin xyz="1 0 0"/>', /expected <origin> in joint "j1", got <orgin>/],
  ['<axes xyz="0 0 1"/>', /expected <axis>/],
  ['<origin xzy="1 0 0"/>', /attribute xyz on <origin>, got xzy/],
  ['<origin rpyy="1 0 0"/>', /attribute rpy/],
])("refuses the misspelled %s", (xml, message) => {
  expect(() => readUrdf(serialUrdf([["continuous", xml]]))).toThrow(message);
});

it("refuses a misspelled collision, and skips extensions", () => {
  expect(() => readUrdf(serialUrdf([], ["<colision/>"]))).toThrow(/expected <collision>/);
  const extended = '<axis xyz="0 0 1"/><axis2/><dynamics/><limit acceleration="1"/>';
  expect(readUrdf(serialUrdf([["continuous", extended]], ["<collision_checking/>"])).joints[0].axis.z).toBe(1);
});

it("evaluates properties that double once each", async () => {
  const property = (i, value) => `<xacro:property name="p${i}" value="${value}"/>`;
  const doubled = Array.from({ length: 40 }, (_, i) => property(i + 1, `\${p${i} + p${i}}`)).join("");
  const { root } = await readXacro(`<robot>${property(0, 1)}${doubled}<link name="\${p40}"/></robot>`);
  expect(Number(root)).toBe(2 ** 40);
});

it("gives a result or a typed error for cut and damaged files", async () => {
  const random = new Random(5);
  const pick = (count) => Math.floor(random.uniform(0, count));
  const xacro = `<robot><xacro:property name="t" value="\${dict(a=[1, 2], b='x y')}"/><xacro:macro name="m" params="n:=^|2 *b">
    <link name="\${'%s_%d' % (t.b.split()[0], round(t['a'][-1] ** n // 3))}\${[i for i in range(n)][::2]}"><xacro:insert_block name="b"/></link>
    </xacro:macro><xacro:m><inertial><mass value="$(optenv m 1)"/></inertial></xacro:m></robot>`;
  const srdf = `<robot><group name="g"><chain base_link="base_link" tip_link="tool0"/></group><disable_collisions link1="elbow" link2="tool0"/>
    <group_state name="s" group="g"><joint name="joint_1" value="1"/></group_state></robot>`;
  const model = readUrdf(sampleUrdf);
  const marks = "${}()[]<>'\",.:=*%-01 a\0";
  for (const [text, read] of [
    [sampleUrdf, readUrdf],
    [xacro, readXacro],
    [srdf, (input) => readSrdf(input, model)],
  ]) {
    await read(text);
    for (let i = 0; i < 400; i++) {
      const at = pick(text.length);
      const damaged = text.slice(0, at) + (i % 10 ? marks[pick(marks.length)] + text.slice(at + pick(3)) : "");
      await (async () => read(damaged))().catch((error) => expect(error, damaged).toBeInstanceOf(OrthantError));
    }
  }
});

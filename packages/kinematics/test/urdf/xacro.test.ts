// biome-ignore-all lint/suspicious/noTemplateCurlyInString: xacro writes its expressions so.
import { readUrdf, readXacro } from "@orthant/kinematics/urdf";
import { InvalidValueError, LimitError, ParseError } from "@orthant/linalg-core";
import { describe, expect, it } from "vitest";
import { sampleUrdf } from "../support.js";

const robot = (body) => `<robot name="r" xmlns:xacro="http://www.ros.org/wiki/xacro">\n${body}\n</robot>`;
const property = (name, value, more = "") => `<xacro:property name="${name}" value="${value}" ${more}/>`;
const link = (name) => `<link name="${name}"/>`;
const macro = (name, params, body) => `<xacro:macro name="${name}" params="${params}">${body}</xacro:macro>`;
const rootOf = async (body, options) => (await readXacro(robot(body), options)).root;

describe("expressions", () => {
  it.each([
    ["1 + 2 * 3 - -4", "11"],
    ["-2 ** 2", "-4"],
    ["2 ** 3 ** 2", "512"],
    ["-7 % 3", "2"],
    ["-7 // 2", "-4"],
    ["1e-3 * 1000 / 8", "0.125"],
    ["3 > 2 > 1", "True"],
    ["not off", "True"],
    ["not 1 == 2", "True"],
    ["0 or 5", "5"],
    ["'a' if off else 'b' + 'c'", "bc"],
    ["'1' + '2'", "12"],
    ["degrees(math.atan2(1, 1)) + sqrt(abs(-4))", "47"],
    ["radians(180) == pi", "True"],
    ["round(2.5) + int('3') + max(1, 2)", "7"],
    ["'b' in ['a', 'b'] and 'c' not in 'ab'", "True"],
    ["'1 2 3'.split()[-1]", "3"],
  ])("give Python's value for %s", async (expression, value) => {
    expect(await rootOf(property("off", "false") + link(`\${${expression}}`))).toBe(value);
  });
});

describe("macros, properties and arguments", () => {
  it.each([
    ["a property defined later", property("a", "${b + 1}") + property("b", 1) + link("${a}"), "2"],
    ["an eager property", property("a", 1) + property("a", "${a + 1}", 'lazy_eval="false"') + link("${a}"), "2"],
    ["defaults", `${macro("m", "a b:=2 c:='x y'", link("${a}${b}${c}"))}<xacro:m a="1"/>`, "12x y"],
    ["inherited parameters", `${property("a", 5) + macro("m", "a:=^ b:=^|7", link("${a}${b}"))}<xacro:m/>`, "57"],
    ["a local scope", `${property("a", 1) + macro("m", "", property("a", 2))}<xacro:m/>${link("${a}")}`, "1"],
    ["the parent scope", `${macro("m", "", property("a", 2, 'scope="parent"'))}<xacro:m/>${link("${a}")}`, "2"],
    ["a block", `${macro("m", "*b", '<xacro:insert_block name="b"/>')}<xacro:m>${link("x")}</xacro:m>`, "x"],
    [
      "a block's content",
      `${macro("m", "**b", '<xacro:insert_block name="b"/>')}<xacro:m><b>${link("x")}</b></xacro:m>`,
      "x",
    ],
    [
      "a block's content by position",
      `${macro("m", "**b", '<xacro:insert_block name="b"/>')}<xacro:m><any>${link("x")}</any></xacro:m>`,
      "x",
    ],
    [
      "conditions",
      `<xacro:if value="false">${link("a")}</xacro:if><xacro:unless value="0">${link("b")}</xacro:unless>`,
      "b",
    ],
    [
      "recursion",
      `${macro("m", "n", `<xacro:if value="\${n}"><xacro:m n="\${n - 1}"/></xacro:if><xacro:unless value="\${n}">${link("end")}</xacro:unless>`)}<xacro:m n="20"/>`,
      "end",
    ],
    ["a macro named like an element", `${macro("link", "", link("x"))}<xacro:link/>`, "x"],
    ["an argument's default", `<xacro:arg name="p" default="d"/>${link("$(arg p)_$(optenv HOME none)")}`, "d_none"],
    ["an escaped dollar", link("$${a}"), "${a}"],
    ["a macro that nothing calls", macro("arm", "prefix", link("${prefix}base")), "base"],
  ])("handle %s", async (_, body, root) => {
    expect(await rootOf(body)).toBe(root);
  });

  it("take the caller's arguments and choice of macro", async () => {
    expect(await rootOf(`<xacro:arg name="p" default="d"/>${link("$(arg p)")}`, { args: { p: "given" } })).toBe(
      "given",
    );
    const two = macro("a", "", link("a")) + macro("b", "prefix", link("${prefix}b"));
    expect(await rootOf(two, { macro: "b", args: { prefix: "left_" } })).toBe("left_b");
    await expect(rootOf(two)).rejects.toThrow(/choose among a, b/);
  });

  it("read plain URDF, and leave no global behind", async () => {
    expect(await readXacro(sampleUrdf)).toEqual(readUrdf(sampleUrdf));
    expect("DOMParser" in globalThis).toBe(false);
  });
});

describe("other files", () => {
  const files = {
    "package://cell/urdf/arm.xacro": robot('<xacro:include filename="../parts/part.xacro"/>'),
    "package://cell/parts/part.xacro": robot(
      property("table", "${xacro.load_yaml('limits.yaml')}") + link("${degrees(table['elbow'].max)}"),
    ),
    "package://cell/parts/limits.yaml": "elbow:\n  max: !degrees 90\n",
  };
  const main = '<xacro:include filename="$(find cell)/urdf/arm.xacro"/>';

  it("come through the callback, once each, whether it waits or not", async () => {
    for (const answer of [(text) => text, (text) => Promise.resolve(Buffer.from(text))]) {
      const asked = [];
      expect(await rootOf(main, { readFile: (name) => asked.push(name) && answer(files[name]) })).toBe("90");
      expect(asked).toEqual(Object.keys(files));
    }
  });

  it("are named when they are missing or faulty", async () => {
    await expect(rootOf(main)).rejects.toThrow(/line 2: expected the readFile option/);
    await expect(rootOf(main, { readFile: () => Promise.reject(new Error("gone")) })).rejects.toThrow(
      /arm.xacro, got the error: gone/,
    );
    await expect(rootOf(main, { readFile: () => robot(link("${x}")) })).rejects.toThrow(
      /got x \(in package:\/\/cell\/urdf\/arm.xacro\)/,
    );
    await expect(rootOf(main, { readFile: "folder" })).rejects.toThrow(InvalidValueError);
  });
});

describe("faults", () => {
  it.each([
    [link("${missing}"), /line 2: .*got missing/],
    [link("${1 / 0}"), /divisor/],
    [link("${1 +}"), /expected a value/],
    [link("${'a'.constructor}"), /expected an item/],
    [link("${open('x')}"), /open/],
    [link("$(arg p)"), /argument p/],
    [property("a", "${b}") + property("b", "${a}") + link("${a}"), /circular/],
    ["<xacro:unknown/>", /defined macro/],
    [`${macro("m", "a", link("x"))}<xacro:m/>`, /value for a/],
    [`${macro("m", "", link("x"))}<xacro:m b="1"/>`, /got b/],
    [`${macro("m", "*b", link("x"))}<xacro:m/>`, /block/],
    ['<xacro:if value="maybe"/>', /true or false/],
    ['<xacro:element xacro:name="link"/>', /supported/],
  ])("are named in %s", async (body, message) => {
    await expect(rootOf(body)).rejects.toThrow(ParseError);
    await expect(rootOf(body)).rejects.toThrow(message);
  });

  const levels = (write) => Array.from({ length: 40 }, (_, i) => write(i + 1, i)).join("");
  it.each([
    ["a macro that calls itself", `${macro("m", "", "<xacro:m/>")}<xacro:m/>`],
    [
      "macros that double",
      `${macro("m0", "", "<a/>") + levels((i, j) => macro(`m${i}`, "", `<xacro:m${j}/><xacro:m${j}/>`))}<xacro:m40/>`,
    ],
    [
      "text that doubles",
      property("p0", "text") + levels((i, j) => property(`p${i}`, `\${p${j}}\${p${j}}`)) + link("${p40}"),
    ],
    ["a file that includes itself", '<xacro:include filename="self.xacro"/>'],
  ])("stop %s", async (_, body) => {
    await expect(rootOf(body, { readFile: () => robot(body) })).rejects.toThrow(LimitError);
  });
});

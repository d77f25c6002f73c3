// biome-ignore-all lint/suspicious/noTemplateCurlyInString: xacro writes its expressions so.
import { expandXacro, readUrdf, readXacro } from "@orthant/kinematics/urdf";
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
    // These values are Python's, but for the ".0" of whole floats.
    ["dict(a=1)['a']", "1"],
    ["dict([('a', 1)], b=[2, 'c'])", "{'a': 1, 'b': [2, 'c']}"],
    ["None is None and 1 is not None", "True"],
    ["'%d' % 3", "3"],
    [
      "'%03d|%-4s|%+.2f|%5.1e|%g|%g|%x|%%' % (7, 'a', 2.675, 1234.5, 0.00001, 100, 255)",
      "007|a   |+2.67|1.2e+03|1e-05|100|ff|%",
    ],
    ["'%(a)s' % dict(a='b')", "b"],
    ["'%.0f %.1f' % (2.5, 0.25)", "2 0.2"],
    ["round(2.675, 2)", "2.67"],
    ["round(0.125, ndigits=2)", "0.12"],
    ["round(-1.5) + round(1250, -2)", "1198"],
    ["1 // 0.1", "9"],
    ["1 % 0.1", "0.09999999999999995"],
    ["5.5 % -2", "-0.5"],
    ["'a,b,c'.split(',', 1)", "['a', 'b,c']"],
    ["'a,b,c'.rsplit(',', maxsplit=1)", "['a,b', 'c']"],
    ["'a,,b'.split(',', 5)", "['a', '', 'b']"],
    ["' a  b c '.split(None, 1)", "['a', 'b c ']"],
    ["'a b '.split(None, 2)", "['a', 'b']"],
    ["'aXbX'.replace('X', '-', 1)", "a-bX"],
    ["'-'.join(['a', 'b'])", "a-b"],
    ["'xxaxx'.lstrip('x') + '7'.zfill(3)", "axx007"],
    ["'abcdef'[1:-1] + 'abcdef'[::-2] + 'abc'[5:]", "bcdefdb"],
    ["[1, 2, 3][-2:] * 2", "[2, 3, 2, 3]"],
    ["[x * y for x, y in zip([1, 2, 3], range(4, 9)) if x != 2]", "[4, 18]"],
    ["sum(float(x) for x in '1 2.5'.split())", "3.5"],
    ["list(map(int, '1 2'.split()))", "[1, 2]"],
    ["sorted(['bb', 'c', 'aaa'], key=len, reverse=True)", "['aaa', 'bb', 'c']"],
    ["max('a', 'b') + min(['d', 'c'])", "bc"],
    ["'b' > 'a' and [1, 2] > [1] and ['a'] == ['a']", "True"],
    ["(True | False, 6 ^ 3)[1]", "5"],
    ["isinstance('a', str) and not isinstance([], dict)", "True"],
    ["dict(a=None).get('a', 1)", "None"],
    ["list(dict(a=1, b=2).values())", "[1, 2]"],
    ["-float('inf')", "-inf"],
  ])("give Python's value for %s", async (expression, value) => {
    expect(await rootOf(property("off", "false") + link(`\${${expression}}`))).toBe(value);
  });
});

describe("macros, properties and arguments", () => {
  it.each([
    ["a property defined later", property("a", "${b + 1}") + property("b", 1) + link("${a}"), "2"],
    ["an eager property", property("a", 1) + property("a", "${a + 1}", 'lazy_eval="false"') + link("${a}"), "2"],
    ["defaults", `${macro("m", "a b:=2 c:='x y'", link("${a}${b}${c}"))}<xacro:m a="1"/>`, "12x y"],
    ["spaced defaults", `${macro("m", "a := 1 b:= c=3", link("${a}${b}${c}$"))}<xacro:m/>`, "13$"],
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
    [
      "a lazy property, fixed at its first use",
      [property("a", "${2*b}"), property("b", 1), "<x y='${a}'/>", property("b", 3), link("${a}")].join(""),
      "2",
    ],
    [
      "a lazy property, in the scope that defined it",
      `${property("b", 1) + property("a", "${b}") + macro("m", "b", link("${a}"))}<xacro:m b="2"/>`,
      "1",
    ],
    ["a computed name", property("n", "a") + property("a", 1) + property("${n}", 2) + link("${a}"), "2"],
    [
      "a default",
      property("a", 1) +
        '<xacro:property name="a" default="2"/><xacro:property name="b" default="3"/>' +
        link("${a}${b}"),
      "13",
    ],
    [
      "a removed property",
      `${property("a", 1)}<xacro:property name="a" remove="true"/><xacro:property name="a" default="2"/>${link("${a}")}`,
      "2",
    ],
    [
      "a block in the scope of its caller",
      `${property("a", 1) + macro("m", "a *b", '<xacro:insert_block name="b"/>')}<xacro:m a="2">${link("${a}")}</xacro:m>`,
      "1",
    ],
    [
      "a property block",
      `<xacro:property name="b">${link("${a}")}</xacro:property>${property("a", 4)}<xacro:insert_block name="b"/>`,
      "4",
    ],
    [
      "computed tags and calls",
      `${macro("m", "t", '<xacro:element xacro:name="${t}"><xacro:attribute name="name" value="x"/></xacro:element>')}<xacro:call macro="\${'m'}" t="link"/>`,
      "x",
    ],
    ["a package behind file://", link("file://$(find arm)/m.stl"), "package://arm/m.stl"],
    [
      "a package behind file:// in an expression",
      property("p", "$(find arm)") + link("${'file://' + p}"),
      "package://arm",
    ],
    [
      "arguments in eval",
      `<xacro:arg name="kind" default="none"/><xacro:arg name="n" default="2"/>${link("$(eval kind == 'none')$(eval (arg('n') + n) * 2)")}`,
      "True8",
    ],
    ["a faulty text that no model needs", `<gazebo>\${missing}</gazebo>${link("a")}`, "a"],
    ["a macro that another defined", `${macro("m", "", macro("inner", "", link("x")))}<xacro:m/><xacro:inner/>`, "x"],
    ["a macro that nothing calls", macro("arm", "prefix", link("${prefix}base")), "base"],
  ])("handle %s", async (_, body, root) => {
    expect(await rootOf(body)).toBe(root);
  });

  const namesOf = async (body, options) =>
    Array.from((await expandXacro(robot(body), options)).matchAll(/<link name="(.*?)"/g), ([, name]) => name);

  it.each(["parent", "global"])("see what they hand to the %s scope, unless a local hides it", async (scope) => {
    const set = property("g", 5, `scope="${scope}"`);
    const calls = (inner) =>
      `${property("g", 1) + macro("inner", "", inner + link("${g}")) + macro("outer", "", `<xacro:inner/>${link("${g}")}`)}<xacro:outer/>${link("${g}")}`;
    const last = scope === "global" ? "5" : "1";
    expect(await namesOf(calls(set))).toEqual(["5", "5", last]);
    expect(await namesOf(calls(property("g", 7) + set))).toEqual(["7", "5", last]);
  });

  it("give each level of a recursion its own properties", async () => {
    const row = macro(
      "row",
      "i",
      `${property("x", "${i*10}") + link("${x}")}<xacro:if value="\${i &lt; 3}"><xacro:row i="\${i + 1}"/></xacro:if>${link("${x}")}`,
    );
    expect(await namesOf(`${row}<xacro:row i="1"/>`)).toEqual(["10", "20", "30", "30", "20", "10"]);
  });

  it("loop over a list that they empty", async () => {
    const loop = macro(
      "loop",
      "items:=^",
      `<xacro:if value="\${items}">${link("${items.pop(0)}")}<xacro:loop/></xacro:if>`,
    );
    expect(await namesOf(`${property("items", "${[1, 2, 3]}") + loop}<xacro:loop/>`)).toEqual(["1", "2", "3"]);
  });

  it("keep an include's names in its namespace, and skip an optional one", async () => {
    const part = robot(property("a", 2) + macro("m", "", link("${a}") + property("out", 3, 'scope="parent"')));
    const body = `${property("a", 1)}<xacro:include filename="p" ns="n"/><xacro:include filename="q" optional="true"/>
      <xacro:n.m/>${link("${a}${n.a}${out}")}`;
    expect(await namesOf(body, { readFile: async (name) => (name === "p" ? part : undefined) })).toEqual(["2", "123"]);
  });

  it("pass their warnings to the model, and their text to the expansion", async () => {
    const body = `${link("a")}\${xacro.warning('old', 1)}<gazebo key="&lt;&quot;"><rate>\${2 * 3} &amp; more</rate></gazebo>`;
    expect((await readXacro(robot(body))).warnings).toEqual(["line 1: the file says: old 1"]);
    expect(await expandXacro(robot(body))).toContain('<gazebo key="&lt;&quot;">\n    <rate>6 &amp; more</rate>');
    await expect(expandXacro(robot("<gazebo>${missing}</gazebo>"))).rejects.toThrow(/got missing/);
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

  it.each([
    [
      "[no, off, Yes, y, 010, 0x1f, 1_000, 1:30, 08, ~, -.inf, 1e-3, 2001-01-01]",
      "t",
      "[False, False, True, 'y', 8, 31, 1000, 90, '08', None, -inf, 0.001, '2001-01-01']",
    ],
    ["1: one\ny: 2", "t[1] + str(t.y)", "one2"],
    ["a: !radians pi/2\nb: !millimeters 2 * 250", "t.a / pi + t.b", "1"],
    ["a: &a {x: 1, z: 2}\nb: {<<: *a, z: !!float 3}", "t.b.x + t.b.z", "4"],
  ])("read %j as YAML 1.1", async (yaml, expression, value) => {
    const body = property("t", "${load_yaml('t.yaml')}") + link(`\${${expression}}`);
    expect(await rootOf(body, { readFile: () => yaml })).toBe(value);
  });

  it("are looked for beside the file that calls a macro, then beside the macro", async () => {
    const stored = {
      "lib/m.xacro": robot(macro("m", "", '<xacro:include filename="l.xacro"/>')),
      "lib/l.xacro": robot(link("lib")),
    };
    const body = '<xacro:include filename="$(dirname)/../lib/m.xacro"/><xacro:m/>';
    const options = { path: "top/main.xacro", readFile: (name) => stored[name] };
    expect(await rootOf(body, options)).toBe("lib");
    stored["top/l.xacro"] = robot(link("top"));
    expect(await rootOf(body, options)).toBe("top");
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
    [`${macro("m", "", link("x"))}<xacro:m><origin/></xacro:m>`, /no more blocks/],
    ['<xacro:include filename="*.xacro"/>', /patterns are not supported/],
    [link("${lambda x: x}"), /supported expression, got lambda/],
    [link("${'a'.casefold()}"), /casefold/],
    [link("${sqrt(-1)}"), /sqrt/],
    [link("${round(1, digits=2)}"), /digits/],
    [link("${'%d' % (1, 2)}"), /1 values/],
    [link("$(cwd)"), /cwd/],
    [property("a", 1, 'scope="outer"'), /outer/],
    [`${property("a", 1)}<xacro:property name="a" remove="true"/>${link("${a}")}`, /got a/],
    ["<xacro:if value='1'>${xacro.fatal('no such', 'arm')}</xacro:if>", /line 2: the file says: no such arm/],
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
    [
      "a block that inserts itself",
      '<xacro:property name="b"><xacro:insert_block name="b"/></xacro:property><xacro:insert_block name="b"/>',
    ],
    [
      "lists that double",
      property("p0", 1) + levels((i, j) => property(`p${i}`, `\${[p${j}, p${j}]}`)) + link("${p40}"),
    ],
    ["a long range", link("${len(range(1e9))}")],
    ["a wide format", link("${'%999999999d' % 1}")],
    ["nested loops", link("${[0 for a in range(60000) for b in range(60000) if b == -1]}")],
    ["brackets by the thousand", link(`\${${"(".repeat(20_000)}}`)],
    ["a file that includes itself", '<xacro:include filename="self.xacro"/>'],
  ])("stop %s", async (_, body) => {
    await expect(rootOf(body, { readFile: () => robot(body) })).rejects.toThrow(LimitError);
  });
});

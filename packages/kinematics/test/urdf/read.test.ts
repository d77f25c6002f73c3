import { readUrdf } from "@orthant/kinematics/urdf";
import { InvalidValueError, LimitError, ParseError } from "@orthant/linalg-core";
import { describe, expect, it } from "vitest";
import { hasTestData } from "#test-data";
import { missOf, near, placed, robotFile, sampleUrdf, serialUrdf } from "../support.js";

const LIMIT = '<limit lower="-1" upper="1"/>';
const chainOf = (...joints) => readUrdf(serialUrdf(joints)).chain();

describe("joints", () => {
  it("turn about x without an <axis>", () => {
    expect(missOf(chainOf(["revolute", LIMIT]).forward([0.5]), placed(0, 0, 0, 0.5))).toBeLessThan(1e-15);
  });

  it("slide along a normalized axis, and turn without end", () => {
    const chain = chainOf(["prismatic", `<axis xyz="0 3 4"/>${LIMIT}`], ["continuous", `<axis xyz="0 0 1"/>${LIMIT}`]);
    expect(missOf(chain.forward([0.5, 7]), placed(0, 0.3, 0.4, 0, 0, 7))).toBeLessThan(1e-15);
    expect(chain.limits).toEqual([
      { min: -1, max: 1 },
      { min: -Infinity, max: Infinity },
    ]);
  });

  it("take rpy about fixed axes, exactly as written", () => {
    const turned = chainOf(
      ["fixed", `<origin rpy="${Math.PI / 2} 0 ${Math.PI / 2}"/>`],
      ["fixed", '<origin xyz="1 2 3"/>'],
    );
    expect(turned.forward([]).translation.toArray()).toEqual(near([3, 1, 2], 14));
    const rounded = chainOf(["fixed", '<origin rpy="0 0 3.1416"/>'], ["fixed", '<origin xyz="1 0 0"/>']);
    expect(rounded.forward([]).translation.y).toBeCloseTo(-7.346410206643587e-6, 15);
  });

  it("follow the joints that they mimic, through other mimics", () => {
    const slide = (xml) => ["prismatic", `<limit lower="-9" upper="9"/>${xml}`];
    const chain = chainOf(
      ["prismatic", LIMIT],
      slide('<mimic joint="j1" multiplier="2" offset="0.1"/>'),
      slide('<mimic joint="j2" multiplier="3"/>'),
    );
    expect(chain.jointNames).toEqual(["j1"]);
    expect(chain.forward([0.5]).translation.x).toBeCloseTo(0.5 + 1.1 + 3.3, 14);
    expect(chain.inverse(placed(4.9, 0, 0))).toEqual(near([0.5], 7));
  });

  it("keep a mimic within its own limit, unless that leaves no travel", () => {
    expect(chainOf(["revolute", LIMIT], ["revolute", `${LIMIT}<mimic joint="j1" multiplier="-2"/>`]).limits).toEqual([
      { min: -0.5, max: 0.5 },
    ]);
    const finger = '<limit lower="0" upper="1"/>';
    expect(chainOf(["revolute", finger], ["revolute", `${finger}<mimic joint="j1" multiplier="-1"/>`]).limits).toEqual([
      { min: 0, max: 1 },
    ]);
  });
});

describe("a model", () => {
  const model = readUrdf(sampleUrdf);
  const joints = [0.4, 0.2, -0.3, 0.5, 0.9, -1];

  it("holds limits and collision geometry", () => {
    expect([model.root, model.defaultTip, String(model)]).toEqual([
      "base_link",
      "tool0",
      "UrdfModel(sample_arm, 8 links, 7 joints)",
    ]);
    expect(model.joints[1]).toMatchObject({ limit: { min: -1.571, max: 2.094 }, effort: 300, velocity: 3.5 });
    expect(model.links[3].collisions).toMatchObject([
      { geometry: { type: "cylinder", radius: 0.08, length: 0.18 } },
      { geometry: { type: "box", size: { x: 0.24 } }, origin: { translation: { z: 0.07 } } },
    ]);
  });

  it("gives chains in either direction, and every link's pose", () => {
    const pose = model.chain().forward(joints);
    expect(
      missOf(model.chain({ base: "tool0", tip: "base_link" }).forward(joints.toReversed()), pose.inverse()),
    ).toBeLessThan(1e-14);
    const values = Object.fromEntries(joints.map((angle, i) => [`joint_${i + 1}`, angle]));
    expect(missOf(model.linkPoses(values).get("tool0"), pose)).toBeLessThan(1e-14);
    expect(() => model.chain({ tip: "tcp" })).toThrow(/one of base_link, turret/);
    expect(() => model.linkPoses({ joint_9: 0 })).toThrow(InvalidValueError);
  });

  it("makes no chain of swapped limits or a floating joint", () => {
    expect(() => chainOf(["revolute", '<limit lower="1" upper="-1"/>'])).toThrow(/lower ≤ upper/);
    expect(() => readUrdf(serialUrdf([["floating", ""]])).chain({ tip: "l1" })).toThrow(/floating/);
  });

  it.skipIf(!hasTestData)("drives the Panda's second finger by the first", () => {
    const panda = readUrdf(robotFile("packages/franka_description/robots/panda.urdf"));
    const chain = panda.chain({ base: "panda_hand", tip: "panda_rightfinger" });
    expect([chain.jointNames, chain.limits]).toEqual([["panda_finger_joint1"], [{ min: 0, max: 0.04 }]]);
    expect(chain.forward([0.03]).translation.y).toBeCloseTo(-0.03, 15);
  });
});

describe("files", () => {
  const named = sampleUrdf.replace("sample_arm", "Bär");

  it.each([
    ["a byte-order mark and CRLF", Buffer.from(`\ufeff${named.replaceAll("\n", "\r\n")}`)],
    ["UTF-16", Buffer.from(`\ufeff${named}`, "utf16le")],
    ["a declared code page", Buffer.from(named.replace('"1.0"', '"1.0" encoding="ISO-8859-1"'), "latin1")],
    ["a license above the declaration", `\n<!-- free -- as in speech -->\n${named}`],
    ["capitalized tags", named.replaceAll("<origin xyz", "<Origin XYZ")],
  ])("may have %s", (_, input) => {
    expect(readUrdf(input)).toEqual(readUrdf(named));
  });

  it.each([
    ['xyz="0 0 0.18"', 'xyz="0 0 0,18"', /line 94: .*decimals with a point/],
    ['<child link="turret"/>', '<child link="tower"/>', /"tower"/],
    ['<child link="turret"/>', '<child link="elbow"/>', /two joints with the child/],
    ['<parent link="base_link"/>', '<parent link="wrist"/>', /loop/],
    ['<link name="tool0"/>', '<link name="tool0"/><link name="spare"/>', /one root/],
    ['<link name="tool0"/>', '<link name="wrist"/>', /got two/],
    ['<link name="tool0"/>', "<xacro:tool/>", /readXacro/],
    ['<axis xyz="0 0 1"/>', '<axis xyz="0 0 0"/>', /to have a length/],
    ['<axis xyz="0 0 1"/>', '<mimic joint="joint_1"/>', /loop of mimics/],
    [/<limit [^>]*>/, "", /expected <limit>/],
    ['type="revolute"', 'type="hinge"', /"hinge"/],
    ['radius="0.16"', 'radius="-0.16"', /zero or more/],
    ["</robot>", "", /well-formed/],
    [/.*/s, "", /empty file/],
  ])("are refused when %s becomes %s", (good, bad, message) => {
    expect(() => readUrdf(sampleUrdf.replace(good, bad))).toThrow(ParseError);
    expect(() => readUrdf(sampleUrdf.replace(good, bad))).toThrow(message);
  });

  it("have no entity expanded", () => {
    for (const entity of ['"text"', 'SYSTEM "other.xml"']) {
      expect(() => readUrdf(`<!DOCTYPE robot [<!ENTITY a ${entity}>]><robot><link name="&a;"/></robot>`)).toThrow(
        /not expanded/,
      );
    }
    expect(readUrdf('<robot><link name="a&amp;b"/></robot>').root).toBe("a&b");
  });

  it("are refused past the limits", () => {
    expect(() => readUrdf(`${"<a>".repeat(50_000)}${"</a>".repeat(50_000)}`)).toThrow(LimitError);
    expect(() => readUrdf(`<robot>${"<link/>".repeat(10_001)}</robot>`)).toThrow(LimitError);
    expect(() => readUrdf(42)).toThrow(InvalidValueError);
  });
});

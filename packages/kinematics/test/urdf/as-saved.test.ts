import { readUrdf, readXacro } from "@orthant/kinematics/urdf";
import { expect, it } from "vitest";
import { serialUrdf } from "../support.js";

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

it("stops properties that double", async () => {
  const property = (i, value) => `<xacro:property name="p${i}" value="${value}"/>`;
  const doubled = Array.from({ length: 40 }, (_, i) => property(i + 1, `\${p${i} + p${i}}`)).join("");
  await expect(readXacro(`<robot>${property(0, 1)}${doubled}<link name="\${p40}"/></robot>`)).rejects.toThrow(
    /smaller expansion/,
  );
});

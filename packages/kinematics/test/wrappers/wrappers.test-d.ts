import { Isometry3 } from "@orthant/geometry";
import { OpwRobot, opwPresets, SerialChain, withBase, withFrame, withTool } from "@orthant/kinematics";
import { expectTypeOf, it } from "vitest";

it("keeps the form of inverse's answer through wrappers", () => {
  const pose = Isometry3.identity();
  const chain = SerialChain.fromDh([{ a: 1 }]);
  expectTypeOf(withTool(new OpwRobot(opwPresets.igusRebel), pose).inverse(pose)).toEqualTypeOf<number[][]>();
  expectTypeOf(withFrame(chain, pose).inverse(pose)).toEqualTypeOf<number[] | undefined>();
  expectTypeOf(withTool(withBase(chain, pose), pose)).toEqualTypeOf<SerialChain>();
});

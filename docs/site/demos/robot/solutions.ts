// The list of inverse solutions.
import { byId, element } from "../shared/dom.js";
import type { Posture, RobotSetup } from "./messages.js";

function buttonOf(setup: RobotSetup, solution: Posture): HTMLButtonElement {
  const values = solution.joints.map((value, i) => {
    const { name, slides } = setup.joints[i];
    const text = slides ? value.toFixed(3) : `${Math.round((value * 180) / Math.PI)}°`;
    return Object.assign(element("span", "", text), { title: name });
  });
  const hits = solution.collisions.map((pair) => pair.join(" hits ")).join(", ");
  const verdict = element("span", hits ? "collides" : "free", hits || "free");
  return element("button", "", element("span", "joints", ...values), verdict);
}

/** The solutions come nearest first, which would shuffle the list at every choice. */
function steadyOrder(a: Posture, b: Posture): number {
  const gaps = a.joints.map((value, i) => Math.sin(value + 0.5) - Math.sin(b.joints[i] + 0.5));
  return gaps.find((gap) => Math.abs(gap) > 1e-4) ?? 0;
}

/** The first solution is the chosen one. */
export function listSolutions(
  setup: RobotSetup,
  solutions: readonly Posture[],
  choose: (joints: number[]) => void,
): void {
  const list = byId("solutions");
  const hadFocus = list.contains(document.activeElement);
  const buttons = [...solutions].sort(steadyOrder).map((solution) => {
    const button = buttonOf(setup, solution);
    button.ariaPressed = String(solution === solutions[0]);
    button.addEventListener("click", () => choose(solution.joints));
    return button;
  });
  list.replaceChildren(...buttons);
  if (hadFocus) buttons.find(({ ariaPressed }) => ariaPressed === "true")?.focus();
  const colliding = solutions.filter(({ collisions }) => collisions.length > 0).length;
  const found = `${solutions.length || "No"} solution${solutions.length > 1 ? "s" : ""}${setup.isExhaustive ? "" : " found"}`;
  byId("summary").textContent =
    solutions.length > 0 ? `${found}, ${colliding} in collision` : `${found} within the limits`;
}

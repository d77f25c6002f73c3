// A plot of one curve a joint against time, and the plots' legend.
import { byId, clearChart, element, figure } from "../shared/dom.js";
import type { Curves, RobotSetup } from "./messages.js";

const COLORS = ["#7ab3ff", "#ffa94d", "#69db7c", "#ff8787", "#b197fc", "#66d9e8", "#ffe066", "#f783ac"];
/** The room for the labels, in CSS pixels. */
const MARGIN = { left: 40, right: 10, top: 10, bottom: 20 };

const colorOf = (joint: number): string => COLORS[joint % COLORS.length];

/** The least of 1, 2 and 5 times a power of ten that is at least `value`. */
function roundStep(value: number): number {
  const power = 10 ** Math.floor(Math.log10(value));
  return power * ([1, 2, 5].find((factor) => factor * power >= value) ?? 10);
}

export function showLegend(joints: RobotSetup["joints"]): void {
  const keys = joints.map(({ name }, i) => {
    const key = element("li", "", name);
    key.style.setProperty("--color", colorOf(i));
    return key;
  });
  byId("keys").replaceChildren(...keys);
  const slides = joints.some((joint) => joint.slides);
  byId("speed-unit").textContent = slides ? "rad/s or m/s" : "rad/s";
  byId("torque-unit").textContent = slides ? "N·m or N" : "N·m";
}

/** Where there are no curves, says why in their place. */
export function drawPlot(id: "speed" | "torque", curves: Curves, duration: number, time: number): void {
  const { context, width, height } = clearChart(`${id}-plot`);
  byId(`${id}-note`).textContent = typeof curves === "string" ? curves : "";
  byId(`${id}-peak`).textContent = "";
  if (typeof curves === "string") return;
  const values = curves.flat();
  const [low, high] = [Math.min(0, ...values), Math.max(0, ...values)];
  const span = high - low || 1;
  byId(`${id}-peak`).textContent = `peak about ${figure(Math.max(high, -low))}`;
  const [left, right, top, bottom] = [MARGIN.left, width - MARGIN.right, MARGIN.top, height - MARGIN.bottom];
  const xOf = (share: number): number => left + share * (right - left);
  const yOf = (value: number): number => bottom - ((value - low) / span) * (bottom - top);
  const stroke = (color: string, lineWidth: number, points: number[][]): void => {
    Object.assign(context, { strokeStyle: color, lineWidth, lineJoin: "round" });
    context.beginPath();
    for (const [x, y] of points) context.lineTo(x, y);
    context.stroke();
  };

  Object.assign(context, { fillStyle: "#9aa6b6", textAlign: "right", textBaseline: "middle" });
  const step = roundStep(span / 5);
  for (let i = Math.ceil(low / step); i * step <= high; i++) {
    const y = yOf(i * step);
    stroke(
      i === 0 ? "#566172" : "#2e3745",
      1,
      [left, right].map((x) => [x, y]),
    );
    context.fillText(figure(i * step), left - 6, y);
  }
  if (duration === 0) return;
  context.textAlign = "center";
  const tick = roundStep(duration / 6);
  for (let i = 0; i * tick < 0.98 * duration; i++) {
    context.fillText(`${figure(i * tick)} s`, xOf((i * tick) / duration), height - 9);
  }
  for (const [joint, curve] of curves.entries()) {
    stroke(
      colorOf(joint),
      1.5,
      curve.map((value, i) => [xOf(i / (curve.length - 1)), yOf(value)]),
    );
  }
  stroke(
    "#e3e8ef",
    1,
    [top, bottom].map((y) => [xOf(time / duration), y]),
  );
}

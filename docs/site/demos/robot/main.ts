import { byId, chosen, element, figure, onChoice } from "../shared/dom.js";
import { stemOf } from "../shared/files.js";
import { coalesced } from "../shared/status.js";
import { type Ghost, place } from "./arms.js";
import { backend } from "./backend.js";
import { Fields } from "./fields.js";
import { ENDS, type End, type RobotSetup, type Route, type Triple } from "./messages.js";
import { onOpen } from "./opening.js";
import { Player } from "./player.js";
import { showLegend } from "./plots.js";
import { onLimits, readLimits, searchRoute } from "./search.js";
import { listSolutions } from "./solutions.js";
import { RobotView } from "./view.js";

const NAMES: Record<End, string> = { start: "Start", goal: "Goal" };

let robot: RobotSetup | undefined;
/** The chosen solution at each end. While its tool is out of reach, the arm waits where it last was. */
const joints: Record<End, number[]> = { start: [], goal: [] };
const isReached: Record<End, boolean> = { start: true, goal: true };
let otherSolutions: Ghost[] = [];
/** Where the worker has the box. */
let box: Triple | undefined;
/** The problem that the verdict on the page answers. */
let answered: string | undefined;

const heldEnd = (): End => chosen("end") as End;

const draw = coalesced(async () => {
  if (!robot) return;
  const [held, playing] = [heldEnd(), player.joints];
  const ghostEnds = ENDS.filter((end) => playing || end !== held);
  const [solid, ...ends] = await Promise.all(
    [playing ?? joints[held], ...ghostEnds.map((end) => joints[end])].map((each) => backend.call("place", each)),
  );
  view.show(solid, [...ends.map((posture, i): Ghost => [posture, ghostEnds[i]]), ...(playing ? [] : otherSolutions)]);
});

function showRoute(route: Route | undefined, verdict: string): void {
  Object.assign(byId("verdict"), { textContent: verdict, className: route ? "free" : "collides" });
  view.showTrail(route?.trail);
  player.load(route);
}

/** All that a route depends on. Solving again for the same tool moves the joints by rounding alone. */
function problem(): string {
  const rounded = ENDS.map((end) => joints[end].map((value) => Math.round(value * 1e5)));
  return JSON.stringify([rounded, isReached, box, readLimits()]);
}

const replan = coalesced(async () => {
  const asked = problem();
  if (!box || asked === answered) return;
  answered = undefined;
  const far = ENDS.find((end) => !isReached[end]);
  const outcome = far
    ? `the ${far} is out of reach`
    : await searchRoute(
        { ...joints },
        readLimits(),
        () => problem() !== asked,
        () => showRoute(undefined, "Searching…"),
      );
  if (!outcome) return;
  answered = asked;
  if (typeof outcome === "string") showRoute(undefined, `No path: ${outcome}`);
  else {
    const { waypointCount, milliseconds } = outcome;
    const kind = waypointCount > 2 ? `A path of ${waypointCount} waypoints` : "A direct path";
    showRoute(outcome, `${kind}, planned in ${figure(milliseconds)} ms`);
  }
});

/** The ends whose tools have moved since they were solved. */
const unsolved = new Set<End>();

const solve = coalesced(async () => {
  const setup = robot;
  if (!setup) return;
  box = view.box.position.toArray();
  await backend.call("moveBox", box);
  // The held end comes last, as its solutions are the ones shown.
  const held = heldEnd();
  const due = [...ENDS.filter((end) => end !== held && unsolved.has(end)), held];
  unsolved.clear();
  for (const end of due) {
    const [{ position, quaternion }, from] = [view.tools[end], joints[end]];
    const solutions = await backend.call(
      "solve",
      { position: position.toArray(), quaternion: quaternion.toArray() },
      from,
    );
    // Another solution was chosen meanwhile, and is solved for next.
    if (joints[end] !== from) continue;
    joints[end] = solutions[0]?.joints ?? from;
    isReached[end] = solutions.length > 0;
    byId(`${end}-tag`).textContent = isReached[end] ? NAMES[end] : `${NAMES[end]}: out of reach`;
    if (end !== held) continue;
    otherSolutions = solutions.slice(1).map((posture) => [posture, "solution"]);
    listSolutions(setup, solutions, choose);
  }
  draw();
  replan();
});

function update(): void {
  unsolved.add(heldEnd());
  player.rewind();
  solve();
}

function choose(solution: number[]): void {
  joints[heldEnd()] = solution;
  update();
}

/** Gives the handles and the fields to what the radio buttons name. */
function hold(): void {
  const mode = chosen("mode");
  const object = mode === "box" ? view.box : view.tools[heldEnd()];
  view.hold(object, mode === "turn");
  fields.hold(object, mode === "turn");
}

function stateButton(state: RobotSetup["states"][number]): HTMLElement {
  const button = element("button", "", state.name);
  button.addEventListener("click", () => {
    place(view.tools[heldEnd()], state.tool);
    fields.refresh();
    choose(state.joints);
  });
  return button;
}

const player = new Player(draw);
const fields = new Fields(update);
const view = new RobotView(() => {
  fields.refresh();
  update();
});

onChoice("mode", hold);
onChoice("end", () => {
  hold();
  update();
});
onLimits(replan);
byId("shapes").addEventListener("change", draw);
onOpen((setup, path) => {
  robot = setup;
  otherSolutions = [];
  box = answered = undefined;
  for (const end of ENDS) {
    joints[end] = setup.ends[end].joints;
    unsolved.add(end);
    byId(`${end}-tag`).hidden = false;
  }
  player.name = stemOf(path);
  byId("states").replaceChildren(...setup.states.map(stateButton));
  byId("solutions").replaceChildren();
  byId("summary").textContent = "Solutions";
  showLegend(setup.joints);
  showRoute(undefined, "");
  view.setRobot(setup);
  hold();
  update();
});

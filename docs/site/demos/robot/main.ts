import { byId, chosen, element, onChoice, showFacts } from "../shared/dom.js";
import { type GivenFile, onDrop, onPick } from "../shared/files.js";
import { coalesced, withStatus } from "../shared/status.js";
import { startWorker } from "../shared/worker-client.js";
import type { RobotSetup, Solution } from "./messages.js";
import { descriptionsAmong, isMeshFile } from "./package-files.js";
import { RobotView } from "./view.js";
import type { RobotApi } from "./worker.js";

const AXES = ["x", "y", "z"] as const;

const call = startWorker<RobotApi>(new URL("worker.js", import.meta.url));
const picker = byId<HTMLSelectElement>("description");
let robot: RobotSetup | undefined;
let opened: { files: GivenFile[]; path: string } = { files: [], path: "" };
let joints: number[] = [];

const solve = coalesced(async () => {
  const asked = robot;
  if (!asked) return;
  const tool = { position: view.tool.position.toArray(), quaternion: view.tool.quaternion.toArray() };
  const from = joints;
  const solutions = await call("solve", tool, view.box.position.toArray(), from);
  if (robot !== asked || joints !== from) return;
  joints = solutions[0]?.joints ?? joints;
  view.show(solutions);
  listSolutions(asked, solutions);
});

const view = new RobotView(() => {
  showPosition();
  solve();
});

function showPosition(): void {
  for (const axis of AXES) byId<HTMLInputElement>(axis).value = view.tool.position[axis].toFixed(3);
}

function solutionButton(setup: RobotSetup, solution: Solution, isChosen: boolean): HTMLElement {
  const values = solution.joints.map((value, i) => {
    const { name, slides } = setup.joints[i];
    const text = slides ? value.toFixed(3) : `${Math.round((value * 180) / Math.PI)}°`;
    return Object.assign(element("span", "", text), { title: name });
  });
  const hits = solution.collisions.map(([a, b]) => `${a} hits ${b}`).join(", ");
  const verdict = element("span", hits ? "collides" : "free", hits || "free");
  const button = element("button", "", element("span", "joints", ...values), verdict);
  button.ariaPressed = String(isChosen);
  button.addEventListener("click", async () => {
    joints = solution.joints;
    await solve();
    document.querySelector<HTMLElement>('#solutions [aria-pressed="true"]')?.focus();
  });
  return button;
}

function listSolutions(setup: RobotSetup, solutions: readonly Solution[]): void {
  // They come nearest first, which would shuffle the list at every choice.
  const gapOf = (a: Solution, b: Solution): number =>
    a.joints
      .map((value, i) => Math.sin(value + 0.5) - Math.sin(b.joints[i] + 0.5))
      .find((gap) => Math.abs(gap) > 1e-4) ?? 0;
  const buttons = [...solutions].sort(gapOf).map((each) => solutionButton(setup, each, each === solutions[0]));
  byId("solutions").replaceChildren(...buttons);
  const colliding = solutions.filter(({ collisions }) => collisions.length > 0).length;
  const found = `${solutions.length || "No"} solution${solutions.length > 1 ? "s" : ""}${setup.isExhaustive ? "" : " found"}`;
  byId("summary").textContent =
    solutions.length > 0 ? `${found}, ${colliding} in collision` : `${found} within the limits`;
}

async function open(files: GivenFile[], path: string): Promise<void> {
  picker.value = opened.path;
  robot = await call("open", files, path);
  opened = { files, path };
  joints = robot.home;
  const paths = descriptionsAmong(files);
  picker.replaceChildren(...paths.map((each) => new Option(each, each, false, each === path)));
  picker.hidden = paths.length < 2;
  showFacts("facts", robot.facts);
  view.setRobot(robot);
  view.setMode(chosen("mode"));
  showPosition();
  await solve();
}

/** Meshes alone complete the robot that is shown. */
function openFiles(files: GivenFile[]): void {
  withStatus(async () => {
    if (files.every(isMeshFile)) {
      if (!robot?.facts.Missing) throw new Error(`${files[0].path}: expected a URDF or xacro file with this mesh`);
      return open([...files, ...opened.files], opened.path);
    }
    const [path = (files.find((file) => !isMeshFile(file)) as GivenFile).path] = descriptionsAmong(files);
    return open(files, path);
  });
}

function openSample(): void {
  withStatus(async () => {
    const content = await (await fetch(new URL("arm.urdf", import.meta.url))).blob();
    await open([{ path: "arm.urdf", content }], "arm.urdf");
  });
}

for (const axis of AXES) {
  const input = byId<HTMLInputElement>(axis);
  input.addEventListener("input", () => {
    if (!Number.isFinite(input.valueAsNumber)) return;
    view.tool.position[axis] = input.valueAsNumber;
    solve();
  });
}
onChoice("mode", () => view.setMode(chosen("mode")));
onDrop(openFiles);
onPick("files", openFiles);
onPick("folder", openFiles);
picker.addEventListener("change", () => withStatus(() => open(opened.files, picker.value)));
byId("sample").addEventListener("click", openSample);
openSample();

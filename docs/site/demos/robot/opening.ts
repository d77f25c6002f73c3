// The controls that open a robot.
import { byId, element, showFacts } from "../shared/dom.js";
import { type GivenFile, onDrop, onPick } from "../shared/files.js";
import { withStatus } from "../shared/status.js";
import { backend } from "./backend.js";
import type { RobotSetup } from "./messages.js";
import { descriptionsAmong, isMeshFile, isSrdfFile } from "./package-files.js";

/** Reads `name:=value name:=value`, as on xacro's command line. */
function readArguments(text: string): Record<string, string> {
  const pairs = (text.match(/\S+/g) ?? []).map((word) => {
    const pair = /^([^:=]+):?=(.*)$/.exec(word);
    if (!pair) throw new Error(`xacro arguments: expected name:=value, got ${word}`);
    return pair.slice(1);
  });
  return Object.fromEntries(pairs);
}

function describe(path: string, { facts, missing }: RobotSetup): void {
  showFacts("facts", { File: path, ...facts });
  const textContent = `${missing.length} missing mesh${missing.length > 1 ? "es" : ""}`;
  byId("missing").hidden = missing.length === 0;
  byId("missing-count").textContent = textContent;
  Object.assign(byId("missing-tag"), { textContent, hidden: missing.length === 0 });
  byId("missing-files").replaceChildren(...missing.map((name) => element("li", "", name)));
}

/** Opens the sample, and then whatever the user gives. A robot that fails to open leaves the one before. */
export function onOpen(show: (setup: RobotSetup, path: string) => void): void {
  const picker = byId<HTMLSelectElement>("description");
  const args = byId<HTMLInputElement>("args");
  let given: GivenFile[] = [];
  /** Given later, for the chosen description alone. */
  let added: GivenFile[] = [];

  const open = async (): Promise<void> => {
    const path = picker.value;
    // The field stays after a failure, since arguments may be what the file lacked.
    byId("arguments").hidden = !/\.xacro$/i.test(path);
    const source = {
      files: [...given, ...added],
      path,
      args: readArguments(byId("arguments").hidden ? "" : args.value),
    };
    const setup = await backend.replace((call) => call("open", source));
    describe(path, setup);
    show(setup, path);
  };

  const take = (files: GivenFile[]): Promise<void> => {
    const found = descriptionsAmong(files);
    if (found.length === 0 && files.some((file) => isMeshFile(file) || isSrdfFile(file))) {
      if (byId("missing").hidden && !files.some(isSrdfFile))
        throw new Error(`${files[0].path}: expected a URDF or xacro file with this mesh`);
      added = [...added.filter(({ path }) => !files.some((file) => file.path === path)), ...files];
      return open();
    }
    [given, added] = [files, []];
    const paths = found.length > 0 ? found : [files[0].path];
    picker.replaceChildren(...paths.map((path) => new Option(path.replace(/(.*)\/(.*)/, "$2, in $1"), path)));
    picker.hidden = paths.length < 2;
    return open();
  };

  const takeFiles = (files: GivenFile[]): Promise<void> => withStatus(() => take(files));
  const takeSample = (): Promise<void> =>
    withStatus(async () => {
      const content = await (await fetch(new URL("arm.urdf", import.meta.url))).blob();
      await take([{ path: "arm.urdf", content }]);
    });

  onDrop(takeFiles);
  onPick("files", takeFiles);
  onPick("folder", takeFiles);
  picker.addEventListener("change", () => {
    added = [];
    withStatus(open);
  });
  args.addEventListener("change", () => withStatus(open));
  byId("sample").addEventListener("click", takeSample);
  takeSample();
}

import type { Verdict } from "../../../../examples/verdict.js";
import { byId, chosen, count, figure, onChoice } from "../shared/dom.js";
import { type GivenFile, onDrop, onPick, save, stemOf } from "../shared/files.js";
import { coalesced, showError, showProgress, withStatus } from "../shared/status.js";
import { Backend } from "../shared/worker-client.js";
import { drawLegend, drawProfile } from "./charts.js";
import type { Inspection } from "./inspect.js";
import { showFiles, showVerdict } from "./results.js";
import { assignRoles, type Roles } from "./roles.js";
import { askForScale, withdrawQuestion } from "./units.js";
import { InspectionView } from "./view.js";
import type { Criteria, InspectionApi } from "./worker.js";

/** A field for a number above 0. While it holds anything else, the last such number stays in use, and then comes back. */
function positiveField(id: string, onInput: () => void): { readonly value: number; set(value: number): void } {
  const input = byId<HTMLInputElement>(id);
  const field = {
    value: 1,
    set(value: number): void {
      field.value = input.valueAsNumber = value;
    },
  };
  input.addEventListener("input", () => {
    if (!(input.valueAsNumber > 0)) return;
    field.value = input.valueAsNumber;
    onInput();
  });
  input.addEventListener("change", () => field.set(field.value));
  // The field's own step is 1, whatever the part's units.
  input.addEventListener("keydown", (event) => {
    const sign = { ArrowUp: 1, ArrowDown: -1 }[event.key];
    if (!sign) return;
    event.preventDefault();
    const step = 10 ** Math.floor(Math.log10(field.value) + sign * 1e-9);
    field.set(Number((field.value + sign * step).toPrecision(12)));
    onInput();
  });
  return field;
}

const backend = new Backend<InspectionApi>(new URL("worker.js", import.meta.url));
const view = new InspectionView();
const [position, cut, strays] = ["position", "cut", "strays"].map((id) => byId<HTMLInputElement>(id));
const range = positiveField("range", () => paint());
const tolerance = positiveField("tolerance", () => {
  range.set(2 * tolerance.value);
  judge();
});
let shown: { readonly files: Roles; readonly inspection: Inspection; verdict?: Verdict } | undefined;
/** The files on their way to the screen. */
let coming: Roles | undefined;

const criteria = (): Criteria => ({ tolerance: tolerance.value, skipsStrays: strays.checked });

const cutSection = coalesced(async () => {
  const asked = shown;
  if (!asked?.verdict) return;
  const { extent, center } = asked.inspection;
  const axis = Number(chosen("axis"));
  const offset = (position.valueAsNumber - 0.5) * extent[axis];
  const found = await backend.call("section", axis, offset);
  if (shown !== asked) return;
  view.showSection(found.segments, axis, offset, cut.checked);
  const { isStray, min, max } = asked.verdict;
  const nearby = found.nearby.filter((i) => !isStray[i]);
  const magnification = drawProfile(asked.inspection, { ...found, nearby }, axis, range.value, Math.max(-min, max));
  const decimals = Math.min(Math.max(3 - Math.ceil(Math.log10(Math.hypot(...extent)) - 1), 0), 20);
  const place = `${"xyz"[axis]} = ${Number((center[axis] + offset).toFixed(decimals))}`;
  const curves = `${found.curveCount} curve${found.curveCount === 1 ? "" : "s"}, ${figure(found.length)} long`;
  byId("section").textContent = `${place}: ${curves}. Deviations × ${count(magnification)}.`;
});

async function paint(): Promise<void> {
  if (!shown?.verdict) return;
  view.showColors(range.value, shown.verdict.isStray);
  drawLegend(shown.inspection, shown.verdict, range.value);
  await cutSection();
}

const judge = coalesced(async () => {
  const asked = shown;
  if (!asked) return;
  asked.verdict = await backend.call("judge", criteria());
  if (shown !== asked) return;
  showVerdict(asked.inspection, asked.verdict, !asked.files.scan);
  await paint();
});

async function show(files: Roles, inspection: Inspection): Promise<void> {
  // Another scan of the same part is judged as the last one was. A part starts afresh.
  if (!shown || !files.scan || files.part !== shown.files.part) {
    byId<HTMLFormElement>("settings").reset();
    tolerance.set(inspection.defaultTolerance);
    range.set(2 * tolerance.value);
  }
  shown = { files, inspection };
  byId<HTMLFieldSetElement>("controls").disabled = false;
  view.setInspection(inspection);
  view.showPose(chosen("pose") === "scanned");
  showFiles(inspection);
  await judge();
}

function open(files: Roles): void {
  coming = files;
  withdrawQuestion();
  withStatus(async () => {
    try {
      const inspection = await backend.replace(async (call) => {
        const scale = await call("open", files);
        return call("inspect", files.scan && scale !== 1 ? await askForScale(files.scan.path, scale) : 1);
      });
      await show(files, inspection);
    } finally {
      if (coming === files) coming = undefined;
    }
  });
}

/** A scan belongs to the last part that was opened, even if that is not on the screen yet. */
const openScan = (scan: GivenFile): void => open({ ...(coming ?? shown?.files), scan });

function onSave(id: string, ending: string, write: () => Promise<BlobPart>): void {
  byId(id).addEventListener("click", () =>
    withStatus(async () => {
      showProgress("Saving");
      save(`${stemOf(shown?.inspection.scanName ?? "")}-${ending}`, await write());
    }),
  );
}

onSave("save-scan", "deviation.ply", () => backend.call("coloredScan", criteria(), range.value));
onSave("save-report", "report.csv", () => backend.call("report", criteria()));
onChoice("pose", () => view.showPose(chosen("pose") === "scanned"));
onChoice("axis", cutSection);
strays.addEventListener("change", judge);
position.addEventListener("input", cutSection);
cut.addEventListener("change", cutSection);
onDrop((files) =>
  assignRoles(files).then((roles) => (roles.scan && !roles.part ? openScan(roles.scan) : open(roles)), showError),
);
onPick("part", ([part]) => open({ part }));
onPick("scan", ([scan]) => openScan(scan));
byId("sample").addEventListener("click", () => open({}));
open({});

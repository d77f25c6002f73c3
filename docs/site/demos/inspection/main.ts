import { byId, chosen, count, figure, onChoice, showFacts } from "../shared/dom.js";
import { onDrop, onPick } from "../shared/files.js";
import { coalesced, withStatus } from "../shared/status.js";
import { startWorker } from "../shared/worker-client.js";
import { drawLegend, drawProfile } from "./charts.js";
import { InspectionView } from "./view.js";
import type { InspectionApi, Job } from "./worker.js";

/** An RMS deviation above this fraction of the part's size is more likely a wrong fit than a bad part. */
const DOUBTFUL_FIT = 0.01;

const call = startWorker<InspectionApi>(new URL("worker.js", import.meta.url));
const view = new InspectionView();
const [rangeInput, position, cut] = ["range", "position", "cut"].map((id) => byId<HTMLInputElement>(id));
let job: Job | undefined;
let range = 1;

const cutSection = coalesced(async () => {
  const asked = job;
  if (!asked) return;
  const axis = Number(chosen("axis"));
  const offset = (position.valueAsNumber - 0.5) * asked.extent[axis];
  const found = await call("section", axis, offset);
  if (job !== asked) return;
  view.showSection(found.segments, axis, offset, cut.checked);
  const magnification = drawProfile(asked, found, axis, range);
  const decimals = Math.min(Math.max(3 - Math.ceil(Math.log10(Math.hypot(...asked.extent)) - 1), 0), 20);
  const place = `${"xyz"[axis]} = ${Number((asked.center[axis] + offset).toFixed(decimals))}`;
  const curves = `${found.curveCount} curve${found.curveCount === 1 ? "" : "s"}, ${figure(found.length)} long`;
  byId("section").textContent = `${place}: ${curves}. Deviations × ${count(magnification)}.`;
});

function verdictOf({ alignment: { turn, converged, freeMotions }, statistics, extent }: Job): string {
  const notes = [
    `${converged ? "converged" : "did not converge"}, after a turn of ${((turn * 180) / Math.PI).toFixed(1)}°`,
  ];
  if (freeMotions > 0) notes.push(`the shape leaves ${freeMotions} of the 6 motions free`);
  if (statistics.rms > DOUBTFUL_FIT * Math.hypot(...extent))
    notes.push("a poor fit: is it the same part, in the same units?");
  return notes.join("; ");
}

async function paint(): Promise<void> {
  if (!job) return;
  const { deviations, statistics } = job;
  const within = deviations.reduce((sum, value) => sum + Number(Math.abs(value) <= range), 0);
  view.showScan(range, chosen("pose") === "scanned" ? job.toScanned : undefined);
  drawLegend(job, range);
  showFacts("result", {
    Deviation: `${figure(statistics.min)} to ${figure(statistics.max)}, RMS ${figure(statistics.rms)}`,
    "On the scale": `${(Math.floor((1000 * within) / deviations.length) / 10).toFixed(1)}% of the points`,
    Alignment: verdictOf(job),
  });
  await cutSection();
}

function open(start: () => Promise<Job>): void {
  withStatus(async () => {
    job = await start();
    range = Number(Math.max(job.statistics.usual, 1e-6 * Math.hypot(...job.extent)).toPrecision(1));
    rangeInput.valueAsNumber = range;
    view.setInspection(job);
    showFacts("facts", {
      Part: `${job.partName}, ${count(job.faces.length / 3)} faces`,
      Scan: `${job.scanName}, ${count(job.deviations.length)} points`,
    });
    await paint();
  });
}

rangeInput.addEventListener("input", () => {
  if (!(rangeInput.valueAsNumber > 0)) return;
  range = rangeInput.valueAsNumber;
  paint();
});
onChoice("pose", paint);
onChoice("axis", cutSection);
position.addEventListener("input", cutSection);
cut.addEventListener("change", cutSection);
onDrop((files) => open(async () => call("open", await call("assignRoles", files))));
onPick("part", ([part]) => open(() => call("open", { part })));
onPick("scan", ([scan]) => open(() => call("open", { scan })));
byId("sample").addEventListener("click", () => open(() => call("openSample")));
open(() => call("openSample"));

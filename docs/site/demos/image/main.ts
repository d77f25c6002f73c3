import { byId, chosen, count, figure, onChoice, showFacts } from "../shared/dom.js";
import { type GivenFile, onDrop, onPick, save, stemOf } from "../shared/files.js";
import { coalesced, withStatus } from "../shared/status.js";
import { Backend } from "../shared/worker-client.js";
import { drawSpectrum } from "./spectrum.js";
import { ImageView } from "./view.js";
import type { ImageApi, Picture } from "./worker.js";

const FIRST_RANK = 12;

const backend = new Backend<ImageApi>(new URL("worker.js", import.meta.url));
const view = new ImageView((across) => {
  byId<HTMLInputElement>("divider").valueAsNumber = across;
});
/** It is logarithmic, because the first few ranks change the picture most. */
const slider = byId<HTMLInputElement>("rank");
const exact = byId<HTMLInputElement>("exact-rank");
let picture: Picture | undefined;
let rank = FIRST_RANK;

const fullRank = (): number => picture?.singularValues[0].length ?? 1;

const approximate = coalesced(async () => {
  const [asked, k] = [picture, rank];
  if (!asked) return;
  const { image, rmsError } = await backend.call("approximate", k);
  if (picture !== asked) return;
  const [kept, all] = [3 * k * (image.width + image.height + 1), 3 * image.width * image.height];
  view.show("approximation", image);
  drawSpectrum(asked.singularValues, k);
  Object.assign(byId("left-caption"), { hidden: false, textContent: `Rank ${k}` });
  showFacts("result", {
    Rank: `${k} of ${fullRank()}`,
    "Numbers kept": `${count(kept)}, or ${figure((100 * kept) / all)}% of the image's`,
    "RMS error": `${figure(rmsError)} of 255 levels`,
  });
});

function setRank(wanted: number, source?: HTMLInputElement): Promise<void> {
  rank = Math.min(Math.max(Math.round(wanted), 1), fullRank());
  if (source !== exact) exact.valueAsNumber = rank;
  if (source !== slider) slider.valueAsNumber = Math.log(rank) / Math.log(Math.max(fullRank(), 2));
  slider.ariaValueText = String(rank);
  return approximate();
}

function open(file?: GivenFile): void {
  withStatus(async () => {
    picture = await backend.replace((call) => call("open", file));
    const { name, original, milliseconds } = picture;
    exact.max = String(fullRank());
    byId<HTMLButtonElement>("save").disabled = false;
    view.show("original", original);
    showFacts("facts", {
      Image: `${name}, ${original.width} × ${original.height}`,
      "Three SVDs": `${Math.round(milliseconds)} ms in float32`,
    });
    await setRank(FIRST_RANK);
  });
}

slider.addEventListener("input", () => setRank(fullRank() ** slider.valueAsNumber, slider));
// The slider's own step is a share of its length, which at a low rank is less than one.
slider.addEventListener("keydown", (event) => {
  const step = { ArrowRight: 1, ArrowUp: 1, ArrowLeft: -1, ArrowDown: -1, PageUp: 10, PageDown: -10 }[event.key];
  if (!step) return;
  event.preventDefault();
  setRank(rank + step);
});
exact.addEventListener("input", () => {
  const typed = exact.valueAsNumber;
  // An empty field is on its way to a number. Any other shows the rank in use.
  if (Number.isFinite(typed))
    setRank(typed, Number.isInteger(typed) && typed >= 1 && typed <= fullRank() ? exact : undefined);
});
exact.addEventListener("change", () => setRank(rank));
byId("divider").addEventListener("input", () => view.moveDivider(byId<HTMLInputElement>("divider").valueAsNumber));
byId("save").addEventListener("click", () =>
  withStatus(async () => save(`${stemOf(picture?.name ?? "")}-rank-${rank}.png`, await backend.call("encode", rank))),
);
onChoice("show", () => view.showError(chosen("show") === "error"));
onDrop(([file]) => open(file));
onPick("files", ([file]) => open(file));
byId("sample").addEventListener("click", () => open());
open();

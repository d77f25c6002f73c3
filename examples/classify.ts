// Trains a small neural network to tell the label of each row of a CSV table from the row's numbers. A word after the
// file names the column of labels; without one it is the last.
import { readFileSync } from "node:fs";
import { basename } from "node:path";
import { softmaxCrossEntropy } from "@orthant/autodiff";
import { Random } from "@orthant/linalg-core";
import { writeCsv } from "@orthant/linalg-core/io";
import { Tensor, where } from "@orthant/tensor";
import { readLabeledTable } from "./labeled-table.js";
import { writeOutput } from "./output.js";
import { line, percent, shuffled, train } from "./training.js";

type Features = Tensor<"row" | "feature">;

interface Network {
  readonly inner: Tensor<"feature" | "hidden">;
  readonly innerBias: Tensor<"hidden">;
  readonly outer: Tensor<"hidden" | "class">;
  readonly outerBias: Tensor<"class">;
}

const HIDDEN = 64;

/** Three interleaved spirals, which no straight line separates. */
function sample(): Uint8Array {
  const random = new Random(1);
  const rows = Array.from({ length: 600 }, (_, i) => {
    const radius = random.uniform(0.1, 1);
    const angle = 5 * radius + (2 * Math.PI * i) / 3 + random.normal(0, 0.2);
    return [
      (radius * Math.cos(angle)).toFixed(3),
      (radius * Math.sin(angle)).toFixed(3),
      ["red", "green", "blue"][i % 3],
    ];
  });
  return new TextEncoder().encode(["x,y,arm", ...rows].join("\n"));
}

/** The mean and the standard deviation of each feature's known values. */
function spreadOf(features: Features): { center: Tensor<"feature">; scale: Tensor<"feature"> } {
  const isKnown = features.abs().lt(Infinity);
  const count = isKnown.sum("row").maximum(1);
  const center = where(isKnown, features, 0).sum("row").div(count);
  const deviation = where(isKnown, features.sub(center), 0).norm("row").div(count.sqrt());
  // What is left of a constant column is rounding, and must not be magnified.
  return { center, scale: where(deviation.gt(center.abs().mul(1e-14)), deviation, center.abs().maximum(1)) };
}

function logits({ inner, innerBias, outer, outerBias }: Network, x: Features): Tensor<"row" | "class"> {
  return x.contract(inner, "feature").add(innerBias).relu().contract(outer, "hidden").add(outerBias);
}

function fit(x: Features, labels: Tensor<"row">, classCount: number, random: Random): Network {
  const { row: rows, feature } = x.shape;
  const normal = (seed: number) => ({ seed, distribution: "normal", dtype: "float32" }) as const;
  const initial: Network = {
    inner: Tensor.random({ feature, hidden: HIDDEN }, normal(1)).mul(Math.sqrt(2 / feature)),
    innerBias: Tensor.zeros({ hidden: HIDDEN }, { dtype: "float32" }),
    outer: Tensor.random({ hidden: HIDDEN, class: classCount }, normal(2)).mul(Math.sqrt(1 / HIDDEN)),
    outerBias: Tensor.zeros({ class: classCount }, { dtype: "float32" }),
  };
  const loss = (weights: Network, batch: number[]) =>
    softmaxCrossEntropy(logits(weights, x.gather("row", batch)), labels.gather("row", batch), "class");
  return train(initial, loss, { rows, leastSteps: 1500, random });
}

export function run([file, labelColumn]: string[]): void {
  const { features, featureNames, labels, labelName, classes, leftOut, isEncodingGuessed } = readLabeledTable(
    file ? readFileSync(file) : sample(),
    labelColumn,
  );
  const { row: rows } = features.shape;
  line(
    "table",
    `${file ? basename(file) : "a sample of three spirals"}: ${rows} rows × ${featureNames.length} features`,
  );
  line("labels", `${classes.length} classes in ${labelName}`);
  if (isEncodingGuessed)
    line("encoding", "not UTF-8, so it was guessed; if labels look garbled, save the file as UTF-8");
  if (leftOut.length > 0) line("left out", leftOut.join(", "));
  const gaps = features.size - features.abs().lt(Infinity).sum().item();
  if (gaps > 0)
    line("gaps", `${gaps} of ${features.size} cells had no finite number, and count as their column's mean`);

  const random = new Random(1);
  const training = shuffled(rows, random);
  const heldOut = training.splice(0, Math.floor(rows / 5));
  const { center, scale } = spreadOf(features.gather("row", training));
  const standardized = features.sub(center).div(scale);
  const x = where(standardized.abs().lt(Infinity), standardized, 0).toDType("float32");
  const network = fit(x.gather("row", training), labels.gather("row", training), classes.length, random);

  const predicted = logits(network, x.gather("row", heldOut)).argMax("class");
  const actual = labels.gather("row", heldOut);
  const unit = Tensor.identity({ class: classes.length, other: classes.length });
  const confusion = unit
    .gather("class", actual)
    .rename({ other: "actual" })
    .contract(unit.gather("class", predicted), "row");
  const commonest = confusion.sum("other").max().item() / heldOut.length;
  const accuracy = predicted.eq(actual).mean().item();
  line(
    "accuracy",
    `${percent(accuracy)} of ${heldOut.length} held-out rows, whose commonest class has ${percent(commonest)}`,
  );
  line(
    "confusion",
    writeOutput("classify-confusion.csv", writeCsv(confusion.toMatrix("actual", "other"), { columns: classes })),
  );
  const model = { type: "Classifier", version: 1, featureNames, classes, center, scale, network };
  line("model", writeOutput("classify-model.json", JSON.stringify(model)));
}

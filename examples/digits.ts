// Trains a small convolutional network on square images, such as handwritten digits: a CSV table with the pixels of one
// image in each row, and its label in the last column, or in the column that a word after the file names.
import { readFileSync } from "node:fs";
import { basename } from "node:path";
import { softmaxCrossEntropy } from "@orthant/autodiff";
import { InvalidValueError, Random, ShapeError } from "@orthant/linalg-core";
import { type Shape, Tensor } from "@orthant/tensor";
import { conv, maxPool } from "@orthant/tensor/nn";
import { readLabeledTable } from "./labeled-table.js";
import { writeOutput } from "./output.js";
import { line, percent, shuffled, train } from "./training.js";

type Images = Tensor<"row" | "y" | "x">;

const STROKES = 16;
const SHAPES = 32;
const LEAST_SIDE = 4;
/** Bounds the memory of the held-out rows' features. */
const ROWS_AT_ONCE = 256;

/** The digits of a seven-segment display on 8 × 8 pixels, shifted and speckled. */
function sample(): Uint8Array {
  const random = new Random(1);
  // Each is [top, left, bottom, right].
  const segments = [
    [0, 0, 0, 3],
    [0, 3, 3, 3],
    [3, 3, 6, 3],
    [6, 0, 6, 3],
    [3, 0, 6, 0],
    [0, 0, 3, 0],
    [3, 0, 3, 3],
  ];
  const lit = ["012345", "12", "01346", "01236", "1256", "02356", "023456", "012", "0123456", "012356"];
  const rows = Array.from({ length: 800 }, (_, i) => {
    const [down, across] = [random.integer(2), random.integer(5)];
    const pixels = Array.from({ length: 64 }, (_, k) => {
      const [y, x] = [(k >> 3) - down, (k & 7) - across];
      const isLit = segments.some(
        ([top, left, bottom, right], s) =>
          lit[i % 10].includes(`${s}`) && y >= top && y <= bottom && x >= left && x <= right,
      );
      return random.normal(isLit ? 1 : 0, 0.2).toFixed(2);
    });
    return [...pixels, i % 10];
  });
  return new TextEncoder().encode(rows.join("\n"));
}

function initialNetwork(side: number, classes: number) {
  // Each layer starts by passing on the variance of its inputs (He et al., 2015).
  const weights = <D extends string>(shape: Shape<D>, inputs: number, seed: number): Tensor<D> =>
    Tensor.random(shape, { seed, distribution: "normal", dtype: "float32" }).mul(Math.sqrt(2 / inputs));
  const zeros = <D extends string>(shape: Shape<D>): Tensor<D> => Tensor.zeros(shape, { dtype: "float32" });
  const pooled = Math.floor(side / 4);
  return {
    strokes: weights({ ky: 3, kx: 3, stroke: STROKES }, 9, 1),
    strokeBias: zeros({ stroke: STROKES }),
    shapes: weights({ ky: 3, kx: 3, stroke: STROKES, shape: SHAPES }, 9 * STROKES, 2),
    shapeBias: zeros({ shape: SHAPES }),
    votes: weights({ y: pooled, x: pooled, shape: SHAPES, class: classes }, 8 * pooled * pooled * SHAPES, 3),
    classBias: zeros({ class: classes }),
  };
}

function logits(network: ReturnType<typeof initialNetwork>, images: Images): Tensor<"row" | "class"> {
  const over = { y: "ky", x: "kx" } as const;
  const strokes = conv(images, network.strokes, { over, padding: "same" });
  const coarse = maxPool(strokes, { y: 2, x: 2 }).add(network.strokeBias).relu();
  const shapes = conv(coarse, network.shapes, { over, channel: "stroke", padding: "same" });
  const features = maxPool(shapes, { y: 2, x: 2 }).add(network.shapeBias).relu();
  return features.contract(network.votes, "y", "x", "shape").add(network.classBias);
}

export function run([file, labelColumn]: string[]): void {
  const { features, labels, labelName, classes, leftOut } = readLabeledTable(
    file ? readFileSync(file) : sample(),
    labelColumn,
  );
  const { row: rows, feature: pixels } = features.shape;
  const side = Math.sqrt(pixels);
  if (!Number.isInteger(side) || side < LEAST_SIDE) {
    throw new ShapeError(
      "digits",
      `expected the pixels of a square image, 4 × 4 or more, in each row, got ${pixels} numbers`,
    );
  }
  const gaps = features.size - features.abs().lt(Infinity).sum().item();
  if (gaps > 0)
    throw new InvalidValueError("digits", `expected a number for every pixel, got none for ${gaps} of them`);
  line("images", `${file ? basename(file) : "a sample of seven-segment digits"}: ${rows} of ${side} × ${side} pixels`);
  line("labels", `${classes.length} classes in ${labelName}`);
  if (leftOut.length > 0) line("left out", leftOut.join(", "));

  const random = new Random(1);
  const training = shuffled(rows, random);
  const heldOut = training.splice(0, Math.floor(rows / 5));
  const brightest = features.gather("row", training).abs().max().item() || 1;
  const images = features.div(brightest).toDType("float32").unflatten("feature", { y: side, x: side });
  const network = train(
    initialNetwork(side, classes.length),
    (weights, batch) => {
      const chosen = batch.map((k) => training[k]);
      return softmaxCrossEntropy(logits(weights, images.gather("row", chosen)), labels.gather("row", chosen), "class");
    },
    { rows: training.length, leastSteps: 400, random },
  );

  let right = 0;
  for (let start = 0; start < heldOut.length; start += ROWS_AT_ONCE) {
    const chosen = heldOut.slice(start, start + ROWS_AT_ONCE);
    right += logits(network, images.gather("row", chosen))
      .argMax("class")
      .eq(labels.gather("row", chosen))
      .sum()
      .item();
  }
  line("accuracy", `${percent(right / heldOut.length)} of ${heldOut.length} held-out images`);
  const model = { type: "ImageClassifier", version: 1, side, brightest, classes, network };
  line("model", writeOutput("digits-model.json", JSON.stringify(model)));
}

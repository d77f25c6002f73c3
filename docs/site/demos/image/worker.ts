import { svd } from "@orthant/decomp";
import { Matrix } from "@orthant/linalg-core";
import type { GivenFile } from "../shared/files.js";
import { answerCalls, readingFile, report } from "../shared/worker-side.js";
import { paintSample } from "./sample.js";

export interface Picture {
  readonly name: string;
  readonly original: ImageData;
  /** Of red, green and blue. */
  readonly singularValues: readonly number[][];
  readonly milliseconds: number;
}

export interface Approximation {
  readonly image: ImageData;
  /** Against the original, in levels of 255. */
  readonly rmsError: number;
}

const LONGEST_SIDE = 1024;
const CHANNELS = ["red", "green", "blue"];

let original: ImageData;
/** U diag(s) and V of each channel. */
let factors: { weighted: Matrix; v: Matrix }[] = [];

async function decode(content: Blob): Promise<ImageBitmap> {
  try {
    return await createImageBitmap(content);
  } catch {
    throw new Error("expected a PNG, JPEG, WebP, GIF or BMP image, got a file that this browser cannot decode");
  }
}

/** Transparent parts come out white. */
function pixelsOf(source: ImageBitmap | OffscreenCanvas): ImageData {
  const scale = Math.min(LONGEST_SIDE / Math.max(source.width, source.height), 1);
  const [width, height] = [source.width, source.height].map((side) => Math.max(Math.round(side * scale), 1));
  const context = new OffscreenCanvas(width, height).getContext("2d", { willReadFrequently: true });
  if (!context) throw new Error("this browser cannot draw in a worker");
  context.fillStyle = "white";
  context.fillRect(0, 0, width, height);
  context.imageSmoothingQuality = "high";
  context.drawImage(source, 0, 0, width, height);
  return context.getImageData(0, 0, width, height);
}

const api = {
  /** Without a file, opens the sample. */
  async open(file?: GivenFile): Promise<Picture> {
    const pixels = pixelsOf(file ? await readingFile(file.path, () => decode(file.content)) : paintSample());
    const { width, height, data } = pixels;
    const start = performance.now();
    const channels = CHANNELS.map((name, c) => {
      report(`Factoring ${name}`, c / CHANNELS.length);
      return svd(Matrix.fromFunction(height, width, (i, j) => data[4 * (i * width + j) + c], { dtype: "float32" }));
    });
    const milliseconds = performance.now() - start;
    const singularValues = channels.map(({ s }) => s.toArray());
    factors = channels.map(({ u, v }, c) => ({ weighted: u.map((x, _, j) => x * singularValues[c][j]), v }));
    original = pixels;
    return { name: file?.path ?? "sample", original, singularValues, milliseconds };
  },

  approximate(rank: number): Approximation {
    const { width, height } = original;
    const image = new ImageData(width, height);
    const pixels = image.data.fill(255);
    const wanted = original.data;
    const k = Math.min(rank, width, height);
    let squares = 0;
    for (const [c, { weighted, v }] of factors.entries()) {
      // A new product is row-major, like the image.
      const { data } = weighted.block(0, 0, height, k).matmul(v.block(0, 0, width, k).transpose());
      for (let i = 0, at = c; i < data.length; i++, at += 4) {
        pixels[at] = data[i];
        squares += (pixels[at] - wanted[at]) ** 2;
      }
    }
    return { image, rmsError: Math.sqrt(squares / (3 * width * height)) };
  },

  /** The approximation as a PNG file. */
  encode(rank: number): Promise<Blob> {
    report("Saving");
    const canvas = new OffscreenCanvas(original.width, original.height);
    canvas.getContext("2d")?.putImageData(api.approximate(rank).image, 0, 0);
    return canvas.convertToBlob({ type: "image/png" });
  },
};

export type ImageApi = typeof api;
answerCalls(api);

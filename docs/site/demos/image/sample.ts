// Balloons over a mountain lake at dusk. The smooth sky needs a low rank, and the slanted edges a high one.
import { Random } from "@orthant/linalg-core";

type Context = OffscreenCanvasRenderingContext2D;

const WIDTH = 768;
const HEIGHT = 576;
const SHORE = 410;

function paintSky(context: Context): void {
  const sky = context.createLinearGradient(0, 0, 0, SHORE);
  for (const [i, color] of ["#1b2a6b", "#6d4a9e", "#f0787a", "#ffd38a"].entries()) sky.addColorStop(i / 3, color);
  const sun = context.createRadialGradient(470, 255, 0, 470, 255, 200);
  for (const [stop, color] of [
    [0.2, "#fffbe6"],
    [0.22, "#ffe2a0a0"],
    [1, "#ffb07000"],
  ] as const)
    sun.addColorStop(stop, color);
  for (const fill of [sky, sun]) {
    context.fillStyle = fill;
    context.fillRect(0, 0, WIDTH, SHORE);
  }
}

/** A ridge by midpoint displacement. */
function paintRidge(context: Context, random: Random, level: number, roughness: number, color: string): void {
  let heights = [0, 0, 0, 0, 0].map(() => level + random.uniform(-roughness, roughness));
  for (let step = roughness; heights.length < WIDTH / 4; step *= 0.52) {
    heights = heights.flatMap((h, i, all) => (i === 0 ? [h] : [(h + all[i - 1]) / 2 + random.uniform(-step, step), h]));
  }
  context.beginPath();
  context.moveTo(0, SHORE);
  for (const [i, height] of heights.entries())
    context.lineTo((i * WIDTH) / (heights.length - 1), Math.min(height, SHORE));
  context.lineTo(WIDTH, SHORE);
  context.fillStyle = color;
  context.fill();
}

function paintBalloon(context: Context, x: number, y: number, radius: number, colors: readonly string[]): void {
  context.setTransform(radius, 0, 0, radius, x, y);
  context.strokeStyle = "#2a1c30";
  context.lineWidth = 0.02;
  context.stroke(new Path2D("M-.24 1.3L-.12 1.6M.24 1.3L.12 1.6"));
  context.fillStyle = "#3d2626";
  context.fillRect(-0.14, 1.58, 0.28, 0.2);
  for (const [i, width] of [1, 0.82, 0.54, 0.2].entries()) {
    context.setTransform(radius * width, 0, 0, radius, x, y);
    context.fillStyle = colors[i % colors.length];
    context.fill(new Path2D("M-.25 1.3C-.5 .9-1 .55-1 0A1 1 0 0 1 1 0C1 .55 .5 .9 .25 1.3Z"));
  }
  context.resetTransform();
}

export function paintSample(): OffscreenCanvas {
  const canvas = new OffscreenCanvas(WIDTH, HEIGHT);
  const context = canvas.getContext("2d", { willReadFrequently: true }) as Context;
  const random = new Random(4);
  paintSky(context);
  paintRidge(context, random, 290, 45, "#9a5f94");
  paintRidge(context, random, 335, 35, "#5c3f7c");
  paintRidge(context, random, 385, 20, "#272650");
  paintBalloon(context, 190, 125, 78, ["#e63946", "#fff1d0"]);
  paintBalloon(context, 385, 120, 44, ["#ffc233", "#2a9d8f"]);
  paintBalloon(context, 630, 135, 58, ["#2f9be0", "#f7f7ff", "#ff8c42"]);
  // The lake mirrors the rest, row by row, with ripples.
  const above = context.getImageData(0, 0, WIDTH, SHORE);
  for (let y = SHORE; y < HEIGHT; y++) {
    const row = Math.max(SHORE - 1 - Math.round(1.6 * (y - SHORE)), 0);
    // The row goes down unshifted first, so that a ripple leaves no gap at the edge.
    context.putImageData(above, 0, y - row, 0, row, WIDTH, 1);
    context.putImageData(above, Math.round(random.normal(0, (y - SHORE) / 40)), y - row, 0, row, WIDTH, 1);
  }
  context.fillStyle = "#14204880";
  context.fillRect(0, SHORE, WIDTH, HEIGHT - SHORE);
  context.fillStyle = "#fff6e0";
  context.font = "italic bold 58px Georgia, serif";
  context.textAlign = "center";
  context.fillText("A = U Σ Vᵀ", WIDTH / 2, 525);
  return canvas;
}

/** The plane rotation last made by {@link makeRotation}: c f + s g = r and c g − s f = 0. Read it at once. */
export const rotation = { c: 0.5, s: 0.5, r: 0.5 };

/** Sets {@link rotation} to the one that takes (f, g) to (r, 0), with r ≥ 0. */
export function makeRotation(f: number, g: number): void {
  const r = Math.sqrt(f * f + g * g);
  if (r > 1e-145 && r < 1e145) {
    rotation.c = f / r;
    rotation.s = g / r;
    rotation.r = r;
  } else {
    makeScaledRotation(f, g);
  }
}

function makeScaledRotation(f: number, g: number): void {
  const scale = Math.max(Math.abs(f), Math.abs(g));
  const x = scale === 0 ? 1 : f / scale;
  const y = scale === 0 ? 0 : g / scale;
  const length = Math.sqrt(x * x + y * y);
  rotation.c = x / length;
  rotation.s = y / length;
  rotation.r = length * scale;
}

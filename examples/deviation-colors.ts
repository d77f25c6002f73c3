// Blue inside, red outside and pale where the scan agrees: it reads the same with red-green color blindness.
const STOPS = [
  [38, 70, 200],
  [74, 168, 232],
  [226, 234, 226],
  [250, 184, 62],
  [214, 40, 46],
];

/** Strays have a color that is not on the scale. */
export const STRAY_COLOR = [150, 110, 190];

/** Red, green and blue up to 255, for a deviation as a fraction of the scale. Beyond ±1 the color stays. */
export function colorOf(fraction: number): number[] {
  const place = ((Math.min(Math.max(fraction, -1), 1) + 1) / 2) * (STOPS.length - 1);
  const below = Math.min(Math.floor(place), STOPS.length - 2);
  return STOPS[below].map((level, c) => Math.round(level + (place - below) * (STOPS[below + 1][c] - level)));
}

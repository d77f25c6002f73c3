/** |re + i im|. `Math.hypot` is many times slower, so it is kept for the squares that leave the range. */
export function modulus(re: number, im: number): number {
  const square = re * re + im * im;
  return (square > 1e-290 && square < 1e290) || (re === 0 && im === 0) ? Math.sqrt(square) : Math.hypot(re, im);
}

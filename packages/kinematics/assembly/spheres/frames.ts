// Forward kinematics of four configurations at once. A frame is a 3×4 matrix by rows, each entry a vector of four lanes.

export const FRAME_BYTES: usize = 192;

/** Byte offsets in a body, which begins with its origin as a 3×4 matrix. See src/planning/collision/layout.ts. */
export const BODY_BYTES: usize = 80;
const PARENT: usize = 48;
const SLIDES: usize = 52;
const START: usize = 56;
const SLOPE: usize = 60;
const BEND: usize = 64;
export const SPEED: usize = 68;
export const SHIFT: usize = 72;
export const TURN: usize = 76;

// @inline
export function addScaled(sum: v128, lanes: v128, factor: usize): v128 {
  return f32x4.add(sum, f32x4.mul(lanes, v128.load32_splat(factor)));
}

// @inline
function horner(sum: v128, square: v128, coefficient: f32): v128 {
  return f32x4.add(f32x4.mul(sum, square), f32x4.splat(coefficient));
}

/** The product of a row with the column at this address. */
// @inline
function times(x: v128, y: v128, z: v128, column: usize): v128 {
  return addScaled(addScaled(f32x4.mul(x, v128.load32_splat(column)), y, column + 16), z, column + 32);
}

/** Writes the identity, which is the frame of the ground. */
export function placeGround(frames: usize): void {
  for (let i: usize = 0; i < 12; i++) v128.store(frames + 16 * i, f32x4.splat(i % 5 === 0 ? 1 : 0));
}

/** Writes each body's frame after the ground's, at four fractions of the motion. */
export function placeBodies(bodies: usize, end: usize, frames: usize, fractions: v128): void {
  let frame = frames;
  for (let body = bodies; body < end; body += BODY_BYTES) {
    frame += FRAME_BYTES;
    const slope = addScaled(v128.load32_splat(body + SLOPE), fractions, body + BEND);
    const value = f32x4.add(v128.load32_splat(body + START), f32x4.mul(fractions, slope));
    let sine = f32x4.splat(0);
    let cosine = f32x4.splat(1);
    let shift = value;
    if (load<i32>(body, SLIDES) === 0) {
      // Taylor series of the half angle, which is within ±π/2: the first terms left out are below 6e-8.
      const turns = f32x4.nearest(f32x4.mul(value, f32x4.splat(0.15915494)));
      const half = f32x4.sub(f32x4.mul(value, f32x4.splat(0.5)), f32x4.mul(turns, f32x4.splat(<f32>Math.PI)));
      const square = f32x4.mul(half, half);
      let odd = horner(horner(f32x4.splat(-1.0 / 39916800), square, 1.0 / 362880), square, -1.0 / 5040);
      odd = f32x4.mul(horner(horner(horner(odd, square, 1.0 / 120), square, -1.0 / 6), square, 1), half);
      let even = horner(horner(f32x4.splat(1.0 / 479001600), square, -1.0 / 3628800), square, 1.0 / 40320);
      even = horner(horner(horner(horner(even, square, -1.0 / 720), square, 1.0 / 24), square, -0.5), square, 1);
      const twice = f32x4.add(odd, odd);
      sine = f32x4.mul(twice, even);
      cosine = f32x4.sub(cosine, f32x4.mul(twice, odd));
      shift = f32x4.splat(0);
    }
    const parent = frames + FRAME_BYTES * load<u32>(body, PARENT);
    for (let row: usize = 0; row < FRAME_BYTES; row += 64) {
      const x = v128.load(parent + row);
      const y = v128.load(parent + row, 16);
      const z = v128.load(parent + row, 32);
      const first = times(x, y, z, body);
      const second = times(x, y, z, body + 4);
      const third = times(x, y, z, body + 8);
      const place = f32x4.add(times(x, y, z, body + 12), v128.load(parent + row, 48));
      v128.store(frame + row, f32x4.add(f32x4.mul(first, cosine), f32x4.mul(second, sine)));
      v128.store(frame + row, f32x4.sub(f32x4.mul(second, cosine), f32x4.mul(first, sine)), 16);
      v128.store(frame + row, third, 32);
      v128.store(frame + row, f32x4.add(place, f32x4.mul(third, shift)), 48);
    }
  }
}

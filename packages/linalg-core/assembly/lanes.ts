// The vocabulary of the kernels. The build compiles them once for each element type, which it names `Real`.
// Exported functions take element offsets; inside, everything is a byte address and every stride a byte count.

export const BYTES: i32 = sizeof<Real>();
export const LANES: i32 = 16 / sizeof<Real>();

export function bytes(elements: i32): usize {
  return (elements * BYTES) as usize;
}

export function read(address: usize): Real {
  return load<Real>(address);
}

export function write(address: usize, value: Real): void {
  store<Real>(address, value);
}

export function splat(value: Real): v128 {
  return v128.splat<Real>(value);
}

export function add(a: v128, b: v128): v128 {
  return v128.add<Real>(a, b);
}

export function sub(a: v128, b: v128): v128 {
  return v128.sub<Real>(a, b);
}

export function mul(a: v128, b: v128): v128 {
  return v128.mul<Real>(a, b);
}

/** sum + a × b, in one rounding where the build allows. */
export function addProduct(sum: v128, a: v128, b: v128): v128 {
  return ASC_FEATURE_RELAXED_SIMD ? v128.relaxed_madd<Real>(a, b, sum) : add(sum, mul(a, b));
}

/** sum − a × b, in one rounding where the build allows. */
export function subProduct(sum: v128, a: v128, b: v128): v128 {
  return ASC_FEATURE_RELAXED_SIMD ? v128.relaxed_nmadd<Real>(a, b, sum) : sub(sum, mul(a, b));
}

export function sumOfLanes(v: v128): Real {
  const halves = add(v, v128.shuffle<f64>(v, v, 1, 0));
  const first = v128.extract_lane<Real>(halves, 0);
  return LANES === 2 ? first : first + v128.extract_lane<Real>(halves, 1);
}

export function greatestOfLanes(v: v128): Real {
  const halves = v128.pmax<Real>(v, v128.shuffle<f64>(v, v, 1, 0));
  return v128.extract_lane<Real>(
    LANES === 2 ? halves : v128.pmax<Real>(halves, v128.shuffle<f32>(halves, halves, 1, 0, 3, 2)),
    0,
  );
}

/** The bytes that the whole groups of `vectors` vectors among n elements take up. */
export function wholeBytes(n: i32, vectors: i32): usize {
  return bytes(n & -(vectors * LANES));
}

// Robust losses ρ(u), of a residual u in units of the loss's scale. Each is u² near zero. The fit squares ±√ρ in the place
// of u, so that it is ordinary least squares to all the rest of the code.

/**
 * How a fit counts a residual u, in units of `lossScale`. `"linear"` is u². `"huber"` is u² up to 1 and 2|u| − 1 beyond.
 * `"softL1"` is 2(√(1 + u²) − 1). `"cauchy"` is ln(1 + u²), which all but ignores outliers and may have several minima.
 * @category Least squares
 */
export type RobustLoss = "linear" | "huber" | "softL1" | "cauchy";

/** Each is a function of |u|. */
export interface Loss {
  /** √ρ. */
  root(u: number): number;
  /** The influence ψ = ρ′ / 2. */
  influence(u: number): number;
  /** ψ′. */
  stiffness(u: number): number;
}

export const LOSSES: Readonly<Record<RobustLoss, Loss | undefined>> = {
  linear: undefined,
  huber: {
    root: (u) => (u <= 1 ? u : Math.sqrt(2 * u - 1)),
    influence: (u) => Math.min(u, 1),
    stiffness: (u) => (u <= 1 ? 1 : 0),
  },
  softL1: {
    root: (u) => u * Math.sqrt(2 / (Math.hypot(1, u) + 1)),
    influence: (u) => u / Math.hypot(1, u),
    stiffness: (u) => Math.hypot(1, u) ** -3,
  },
  cauchy: {
    root: (u) => (u < 1e-8 ? u : Math.sqrt(u > 1e8 ? 2 * Math.log(u) : Math.log1p(u * u))),
    influence: (u) => 1 / (u + 1 / u),
    stiffness: (u) => (2 / (1 + u * u) - 1) / (1 + u * u),
  },
};

/** The residuals whose squares are the losses, and the derivative of each by the plain one. */
export function soften(
  loss: Loss,
  scale: number,
  plain: Float64Array,
): { residuals: Float64Array; slopes: Float64Array } {
  const [residuals, slopes] = [new Float64Array(plain.length), new Float64Array(plain.length)];
  for (let i = 0; i < plain.length; i++) {
    const u = Math.abs(plain[i]) / scale;
    const root = loss.root(u);
    residuals[i] = Math.sign(plain[i]) * scale * root;
    slopes[i] = u < 1e-8 ? 1 : loss.influence(u) / root;
  }
  return { residuals, slopes };
}

/**
 * The standard deviation that goes with the softened Jacobian. It gives Huber's (1973) covariance of an M-estimate, in
 * which an outlier counts only by its influence. It is NaN where too few residuals are inliers.
 */
export function robustDeviation(loss: Loss, scale: number, plain: Float64Array, freedom: number): number {
  const mean = (values: Float64Array): number => values.reduce((sum, value) => sum + value, 0) / values.length;
  const units = plain.map((residual) => Math.abs(residual) / scale);
  const variance = (mean(units.map((u) => loss.influence(u) ** 2)) * plain.length) / freedom;
  const weight = mean(soften(loss, scale, plain).slopes.map((slope) => slope * slope));
  const stiffness = mean(units.map(loss.stiffness));
  return stiffness > 0 ? (scale * Math.sqrt(variance * weight)) / stiffness : Number.NaN;
}

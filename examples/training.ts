// What the steps that train a network share.
import { Adam, type Scalar, valueAndGrad } from "@orthant/autodiff";
import type { Random } from "@orthant/linalg-core";

const BATCH = 32;
const REPORTS = 5;
const LEARNING_RATE = 0.01;

export const percent = (share: number): string => `${(100 * share).toFixed(1)}%`;
export const line = (label: string, text: string): void =>
  console.log(`${label.padEnd(12)} ${text}`.replace(/\p{Cc}+/gu, " "));

export function shuffled(count: number, random: Random): number[] {
  const order = Array.from({ length: count }, (_, i) => i);
  for (let i = count - 1; i > 0; i--) {
    const j = random.integer(i + 1);
    [order[i], order[j]] = [order[j], order[i]];
  }
  return order;
}

/** Lowers the loss on random batches of the rows, by Adam with a falling rate, for three passes or `leastSteps`. */
export function train<Network extends object>(
  initial: Network,
  loss: (network: Network, batch: number[]) => Scalar,
  { rows, leastSteps, random }: { rows: number; leastSteps: number; random: Random },
): Network {
  const lossAndSlope = valueAndGrad(loss);
  const optimizer = new Adam({ weightDecay: 0.1 });
  const stepsPerReport = Math.ceil(Math.max(leastSteps, (3 * rows) / BATCH) / REPORTS);
  const steps = REPORTS * stepsPerReport;
  let network = initial;
  let waiting: number[] = [];
  for (let report = 0; report < REPORTS; report++) {
    let total = 0;
    for (let step = 0; step < stepsPerReport; step++) {
      if (waiting.length === 0) waiting = shuffled(rows, random);
      const { value, grad } = lossAndSlope(network, waiting.splice(-BATCH));
      optimizer.learningRate = LEARNING_RATE * (1 - optimizer.steps / steps);
      network = optimizer.step(network, grad) as Network;
      total += value;
    }
    line("training", `step ${optimizer.steps} of ${steps}: loss ${(total / stepsPerReport).toFixed(4)}`);
  }
  return network;
}

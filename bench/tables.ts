// Rows of results as Markdown. Every comparison shows both times, and whatever falls short says so in bold.
import { formatFigure, formatTime, type Row } from "./harness.js";

export type TimedRow = Extract<Row, { ours: number }>;

export const isTimed = (row: Row): row is TimedRow => "ours" in row;

export function table(heads: readonly string[], lines: readonly (readonly string[])[]): string {
  if (lines.length === 0) return "";
  const lineOf = (cells: readonly string[]): string =>
    `| ${cells.map((cell) => cell.replaceAll("|", "\\|")).join(" | ")} |`;
  return [heads, heads.map(() => "---"), ...lines].map(lineOf).join("\n");
}

/** A peer's time, and that over ours. Being slower is a loss even where the goal allows it. */
export function peerCell({ ours, peers, goals }: TimedRow, name: string, showsGoal = true): string {
  if (!(name in peers)) return "";
  const ratio = peers[name] / ours;
  const goal = showsGoal && name in goals && goals[name] !== 1 ? goals[name] : undefined;
  const isMissed = goal !== undefined && ratio < goal;
  const notes = [
    ratio < 1 ? "loss" : [],
    goal === undefined ? [] : `goal ${formatFigure(goal)}× ${isMissed ? "missed" : "met"}`,
  ].flat();
  const verdict = `${formatFigure(ratio)}×${notes.map((note) => `, ${note}`).join("")}`;
  return `${formatTime(peers[name])} (${ratio < 1 || isMissed ? `**${verdict}**` : verdict})`;
}

function timedLine(row: TimedRow): string[] {
  const peers = Object.keys(row.peers).map((name) => `${name} ${peerCell(row, name)}`);
  const rate = row.flops ? `, ${formatFigure(row.flops / row.ours / 1e6)} GFLOP/s` : "";
  return [row.title, formatTime(row.ours) + rate, peers.join("; ")];
}

function figureLine({ title, value, unit, goal: { atLeast, atMost } }: Exclude<Row, TimedRow>): string[] {
  const isMissed = value < (atLeast ?? -Infinity) || value > (atMost ?? Infinity);
  const goal = atLeast !== undefined ? `goal ≥ ${atLeast}` : atMost !== undefined ? `goal ≤ ${atMost}` : "";
  const figure = `${Number(value.toPrecision(value > 99 ? 4 : 3))} ${unit}`.trim();
  return [title, figure, goal && (isMissed ? `**${goal} missed**` : `${goal} met`)];
}

export function tableOf(rows: readonly Row[]): string {
  return table(
    ["case", "Orthant", "against"],
    rows.map((row) => (isTimed(row) ? timedLine(row) : figureLine(row))),
  );
}

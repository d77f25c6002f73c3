import { Trajectory, type TrajectoryJson, writeTrajectoryCsv } from "@orthant/kinematics/trajectory";
import { answerCalls, readingFile } from "../shared/worker-side.js";
import { type Cell, createCell } from "./cell.js";
import { readDescription } from "./description.js";
import type { RobotSetup, Source } from "./messages.js";

let cell: Cell;

const api = {
  async open(source: Source): Promise<RobotSetup> {
    const description = await readDescription(source);
    cell = await readingFile(source.path, () => createCell(description));
    return cell.setup;
  },
  moveBox: (...args: Parameters<Cell["moveBox"]>) => cell.moveBox(...args),
  place: (...args: Parameters<Cell["place"]>) => cell.place(...args),
  solve: (...args: Parameters<Cell["solve"]>) => cell.solve(...args),
  plan: (...args: Parameters<Cell["plan"]>) => cell.plan(...args),
  writeCsv: (trajectory: TrajectoryJson): string => writeTrajectoryCsv(Trajectory.fromJSON(trajectory)),
};

export type RobotApi = typeof api;
answerCalls(api);

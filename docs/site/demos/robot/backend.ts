import { Backend } from "../shared/worker-client.js";
import type { RobotApi } from "./worker.js";

export const backend = new Backend<RobotApi>(new URL("worker.js", import.meta.url));

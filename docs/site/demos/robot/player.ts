// Plays a route's trajectory beside its plots, and saves it.
import { Trajectory } from "@orthant/kinematics/trajectory";
import { byId } from "../shared/dom.js";
import { save } from "../shared/files.js";
import { withStatus } from "../shared/status.js";
import { backend } from "./backend.js";
import type { Route } from "./messages.js";
import { drawPlot } from "./plots.js";

export class Player {
  /** Of the file that is saved. */
  name = "";
  readonly #slider = byId<HTMLInputElement>("time");
  readonly #onMove: () => void;
  #route: Route | undefined;
  #trajectory: Trajectory | undefined;
  /** `undefined` until it is played or moved. */
  #time: number | undefined;
  #frame: number | undefined;

  constructor(onMove: () => void) {
    this.#onMove = onMove;
    byId("play").addEventListener("click", () => (this.#frame === undefined ? this.#play() : this.#pause()));
    this.#slider.addEventListener("input", () => {
      this.#pause();
      this.#seek(this.#slider.valueAsNumber * this.#duration);
    });
    byId("save").addEventListener("click", () => {
      const json = this.#route?.trajectory;
      if (json) withStatus(async () => save(`${this.name}-trajectory.csv`, await backend.call("writeCsv", json)));
    });
    new ResizeObserver(() => this.#draw()).observe(byId("speed-plot"));
  }

  /** Where the playing has brought the arm, if it has begun. */
  get joints(): number[] | undefined {
    return this.#time === undefined ? undefined : this.#trajectory?.at(this.#time).joints;
  }

  get #duration(): number {
    return this.#trajectory?.duration ?? 0;
  }

  load(route: Route | undefined): void {
    this.#route = route;
    this.#trajectory = route?.trajectory && Trajectory.fromJSON(route.trajectory);
    for (const id of ["play", "time", "save"]) byId<HTMLButtonElement>(id).disabled = !this.#trajectory;
    this.rewind();
  }

  rewind(): void {
    this.#pause();
    this.#seek(undefined);
  }

  #play(): void {
    const from = (this.#time ?? 0) < this.#duration ? (this.#time ?? 0) : 0;
    const began = performance.now();
    const advance = (): void => {
      const time = Math.min(from + (performance.now() - began) / 1000, this.#duration);
      this.#seek(time);
      if (time < this.#duration) this.#frame = requestAnimationFrame(advance);
      else this.#pause();
    };
    byId("play").textContent = "Pause";
    advance();
  }

  #pause(): void {
    if (this.#frame !== undefined) cancelAnimationFrame(this.#frame);
    this.#frame = undefined;
    byId("play").textContent = "Play";
  }

  #seek(time: number | undefined): void {
    const hasMoved = time !== this.#time;
    this.#time = time;
    this.#draw();
    if (hasMoved) this.#onMove();
  }

  #draw(): void {
    const [time, duration] = [this.#time ?? 0, this.#duration];
    const clock = this.#trajectory ? `${time.toFixed(2)} of ${duration.toFixed(2)} s` : "";
    Object.assign(this.#slider, { valueAsNumber: time / duration || 0, ariaValueText: clock });
    byId("clock").textContent = clock;
    drawPlot("speed", this.#route?.speeds ?? "", duration, time);
    drawPlot("torque", this.#route?.torques ?? "", duration, time);
  }
}

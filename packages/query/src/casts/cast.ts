// Runs a shape cast on an open search, and sees to it that edges inside a surface neither stop it nor give its normal.
import type { Body } from "../bodies/body.js";
import type { CastSettings } from "../check.js";
import { dot, type Frame, SHIFT } from "../convex/frame.js";
import { Collector, findDeepest } from "../manifolds/collector.js";
import type { Patch } from "../manifolds/patches.js";
import { POINT_WORDS } from "../manifolds/spread.js";
import type { Search } from "../pairs/search.js";
import { GRAZING } from "../pairs/sweep.js";
import type { Motion } from "./motion.js";
import { Slide } from "./slide.js";
import type { Turn } from "./turn.js";

/**
 * A hierarchy is searched along straight lines, with a margin for the turning. Time is cut into slices in which that
 * stays within these fractions of the smaller shape: if one shape is convex, and if neither is.
 */
const SLICE = 0.25;
const FINE_SLICE = 0.02;
/** No slice turns less, in radians, however small a shape is. */
const LEAST_SLICE = 1e-3;

/** Makes the point that closes fastest the search's answer. False if none closes. */
function reportClosing(search: Search, collector: Collector, patches: readonly Patch[], turn?: Turn): boolean {
  const { velocity } = search;
  const { points } = collector.set;
  let fastest = GRAZING * (Math.sqrt(dot(velocity, 0, velocity, 0)) + (turn ? rimSpeed(search, turn) : 0));
  let found = false;
  for (const patch of patches) {
    const { normal } = patch.lead;
    for (const point of patch.points) {
      let closing = -dot(velocity, 0, normal, 0);
      if (turn) {
        closing += turn.motions[0].turningAlong(normal, points, point * POINT_WORDS);
        closing -= turn.motions[1].turningAlong(normal, points, point * POINT_WORDS);
      }
      if (closing <= fastest) continue;
      fastest = closing;
      found = true;
      collector.report(patch, point, search.witness);
    }
  }
  return found;
}

/** With the shapes where an impact was found, replaces a false normal by a true one. */
function mendImpact(search: Search, collector: Collector, turn?: Turn): void {
  const { witness, pieces, frame2 } = search;
  const travel = Math.abs(witness.time) * Math.sqrt(dot(search.velocity, 0, search.velocity, 0));
  const slack = pieces.touch + 8 * Number.EPSILON * (travel + Math.sqrt(dot(frame2, SHIFT, frame2, SHIFT)));
  reportClosing(search, collector, collector.collect(search, Math.max(witness.gap, 0) + slack), turn);
}

/** The witness is left where the shapes meet, with shape 1 standing still. */
export function castStraight(search: Search, { maxTime, clearance, ignoresReceding }: CastSettings): boolean {
  const { witness, body1, body2 } = search;
  if (!body1.composite && !body2.composite) return search.cast(maxTime, clearance, ignoresReceding);
  const collector = Collector.take(search);
  const rests = ignoresReceding ? collector.collect(search, clearance) : undefined;
  const slide = rests?.length ? new Slide(rests, collector.seams) : undefined;
  if (rests && reportClosing(search, collector, rests)) {
    witness.time = 0;
  } else if (search.cast(maxTime, clearance, ignoresReceding, slide) && witness.time > 0) {
    if (collector.seams.hidesWitness(witness)) {
      for (let k = 0; k < 3; k++) search.frame2[SHIFT + k] += witness.time * search.velocity[k];
      mendImpact(search, collector);
    }
  }
  collector.giveBack();
  const startsOnFace = witness.found && witness.time === 0 && (witness.places[0].faces || witness.places[1].faces);
  return startsOnFace && !ignoresReceding ? findDeepest(search, clearance) : witness.found;
}

function rimSpeedOf({ half }: Body, frame: Frame, motion: Motion): number {
  return motion.rate * (motion.radiusAt(frame, SHIFT) + Math.sqrt(dot(half, 0, half, 0)));
}

/** The greatest speed that turning gives the shapes' cores, summed. It is zero for balls that only spin. */
function rimSpeed({ body1, frame1, body2, frame2 }: Search, { motions }: Turn): number {
  return rimSpeedOf(body1, frame1, motions[0]) + rimSpeedOf(body2, frame2, motions[1]);
}

/** As {@link castStraight}, for shapes of which at least one turns. `maxTime` is finite. */
export function castTurning(search: Search, settings: CastSettings, turn: Turn): boolean {
  const { maxTime, clearance, ignoresReceding } = settings;
  const { witness, body1, body2, velocity, pieces } = search;
  const { motions } = turn;
  const rim = rimSpeed(search, turn);
  if (rim === 0) return castStraight(search, settings);
  const speed = rim + Math.sqrt(dot(velocity, 0, velocity, 0));
  // A half-space and a point have no size to go by.
  const smaller = Math.min(body1.size || body2.size, body2.size || body1.size);
  const stray = (body1.composite && body2.composite ? FINE_SLICE : SLICE) * smaller;
  const leastSlice = LEAST_SLICE / Math.max(motions[0].rate, motions[1].rate);
  const slice = body1.composite || body2.composite ? Math.max(stray / rim, leastSlice) : Infinity;
  const collector = Collector.take(search);
  const advance = (span: number): void => {
    motions[0].advance(search.frame1, span);
    motions[1].advance(search.frame2, span);
  };
  turn.witness = witness;
  turn.clearance = clearance;
  for (let time = 0, isLast = false; !isLast; ) {
    const left = maxTime - time;
    if (left > 2 * slice) {
      if (!search.measure(clearance + speed * left, clearance + speed * slice)) break;
      const free = (witness.gap - clearance) / speed;
      if (free > 2 * slice && free < left) {
        advance(free - slice);
        time += free - slice;
        continue;
      }
    }
    const rests = ignoresReceding ? collector.collect(search, clearance) : undefined;
    if (rests && reportClosing(search, collector, rests, turn)) {
      witness.time = time;
      break;
    }
    isLast = left <= slice;
    turn.slide = rests && new Slide(rests, collector.seams);
    turn.limit = Math.min(slice, left);
    turn.margin = clearance + pieces.touch + rim * turn.limit;
    if (search.find(turn)) {
      if (collector.seams.hidesWitness(witness)) {
        advance(witness.time);
        mendImpact(search, collector, turn);
      }
      witness.time = Math.min(time + witness.time, maxTime);
      break;
    }
    if (!isLast) advance(slice);
    time += slice;
  }
  collector.giveBack();
  return witness.found;
}

// Approximate minimum degree ordering (Amestoy, Davis and Duff, 1996).
//
// Elimination is simulated on a quotient graph. An eliminated pivot becomes an element, which stands for the clique of
// the variables in its list. A variable's list holds its elements, and then those neighbors that no element covers.
// Variables with equal lists merge into one of greater weight.
// Where the nodes have stages, each stage is eliminated before the next, and only its variables are in the queue.
import { denseDegree, type Graph } from "./graph.js";

const VARIABLE = 0;
const ELEMENT = 1;
const GONE = 2;

/** Variables in doubly linked lists by degree. */
class DegreeQueue {
  private readonly heads: Int32Array;
  private readonly next: Int32Array;
  private readonly previous: Int32Array;
  private least = 0;
  length = 0;

  constructor(size: number) {
    this.heads = new Int32Array(size + 1).fill(-1);
    this.next = new Int32Array(size);
    this.previous = new Int32Array(size);
  }

  insert(node: number, degree: number): void {
    const head = this.heads[degree];
    this.next[node] = head;
    this.previous[node] = -1;
    if (head >= 0) this.previous[head] = node;
    this.heads[degree] = node;
    if (degree < this.least) this.least = degree;
    this.length++;
  }

  remove(node: number, degree: number): void {
    const next = this.next[node];
    const previous = this.previous[node];
    if (next >= 0) this.previous[next] = previous;
    if (previous >= 0) this.next[previous] = next;
    else this.heads[degree] = next;
    this.length--;
  }

  takeLeast(): number {
    while (this.heads[this.least] < 0) this.least++;
    const node = this.heads[this.least];
    this.remove(node, this.least);
    return node;
  }
}

class QuotientGraph {
  private pool: Int32Array;
  private poolEnd: number;
  private readonly start: Int32Array;
  private readonly length: Int32Array;
  private readonly elementCount: Int32Array;
  private readonly state: Uint8Array;
  private readonly weight: Int32Array;
  /** For a variable, a bound on the weight of its neighbors. For an element, the weight of its variables. */
  private readonly degree: Int32Array;
  /** For an element, the weight of its variables that the present pivot does not reach. */
  private readonly outside: Int32Array;
  /** The pivot that last reached a variable, or last measured `outside` for an element. */
  private readonly reachedBy: Int32Array;
  /** A ring through the nodes that are ordered together. */
  private readonly nextMember: Int32Array;
  private readonly hash: Int32Array;
  private readonly hashHeads: Int32Array;
  private readonly hashNext: Int32Array;
  private readonly marks: Float64Array;
  private lastMark = 0;
  private readonly queue: DegreeQueue;
  private remainingWeight = 0;
  private readonly order: Int32Array;
  private stage = -1;

  constructor(
    { starts, neighbors }: Graph,
    private readonly stages: Int32Array,
  ) {
    const size = starts.length - 1;
    this.pool = new Int32Array(2 * (starts[size] + size));
    this.pool.set(neighbors);
    this.poolEnd = starts[size];
    this.start = starts.slice(0, size);
    this.length = new Int32Array(size);
    this.elementCount = new Int32Array(size);
    this.state = new Uint8Array(size);
    this.weight = new Int32Array(size).fill(1);
    this.degree = new Int32Array(size);
    this.outside = new Int32Array(size);
    this.reachedBy = new Int32Array(size).fill(-1);
    this.nextMember = new Int32Array(size);
    this.hash = new Int32Array(size);
    this.hashHeads = new Int32Array(2 ** Math.min(16, Math.ceil(Math.log2(size + 1)))).fill(-1);
    this.hashNext = new Int32Array(size);
    this.marks = new Float64Array(size);
    this.queue = new DegreeQueue(size);
    this.order = new Int32Array(size);

    const mostNeighbors = denseDegree(size);
    for (let node = 0, last = size; node < size; node++) {
      this.length[node] = this.degree[node] = starts[node + 1] - starts[node];
      this.nextMember[node] = node;
      if (this.degree[node] > mostNeighbors) {
        this.state[node] = GONE;
        this.order[--last] = node;
      } else this.remainingWeight++;
    }
  }

  eliminateAll(): Int32Array {
    for (let ordered = 0; this.remainingWeight > 0; ) {
      while (this.queue.length === 0) this.beginStage();
      const pivot = this.queue.takeLeast();
      this.formElement(pivot);
      this.measureOverlaps(pivot);
      this.updateVariables(pivot);
      this.mergeIndistinguishable(pivot);
      this.requeue(pivot);
      let member = pivot;
      do {
        this.order[ordered++] = member;
        member = this.nextMember[member];
      } while (member !== pivot);
    }
    return this.order;
  }

  private beginStage(): void {
    const { stages, state } = this;
    this.stage++;
    for (let node = 0; node < state.length; node++) {
      if (stages[node] === this.stage && state[node] === VARIABLE) this.queue.insert(node, this.degree[node]);
    }
  }

  /** Moves the live lists to a new pool with room for any one element. */
  private compact(): void {
    const { start, length, state, pool } = this;
    let live = 0;
    for (let node = 0; node < state.length; node++) if (state[node] !== GONE) live += length[node];
    const fresh = new Int32Array(2 * (live + state.length));
    let end = 0;
    for (let node = 0; node < state.length; node++) {
      if (state[node] === GONE) continue;
      const from = start[node];
      start[node] = end;
      for (let k = 0; k < length[node]; k++) fresh[end++] = pool[from + k];
    }
    this.pool = fresh;
    this.poolEnd = end;
  }

  /** Gives the pivot the union of its neighbors and of its elements, which it absorbs. */
  private formElement(pivot: number): void {
    if (this.poolEnd + this.remainingWeight > this.pool.length) this.compact();
    const { pool, start, length, state, reachedBy } = this;
    const own = start[pivot];
    const elementCount = this.elementCount[pivot];
    let end = this.poolEnd;
    state[pivot] = ELEMENT;
    for (let k = 0; k <= elementCount; k++) {
      let from = own + elementCount;
      let to = own + length[pivot];
      if (k < elementCount) {
        const element = pool[own + k];
        if (state[element] !== ELEMENT) continue;
        state[element] = GONE;
        from = start[element];
        to = from + length[element];
      }
      for (; from < to; from++) {
        const variable = pool[from];
        if (state[variable] !== VARIABLE || reachedBy[variable] === pivot) continue;
        reachedBy[variable] = pivot;
        pool[end++] = variable;
        if (this.stages[variable] === this.stage) this.queue.remove(variable, this.degree[variable]);
      }
    }
    start[pivot] = this.poolEnd;
    length[pivot] = end - this.poolEnd;
  }

  private measureOverlaps(pivot: number): void {
    const { pool, start, state, outside, reachedBy, degree, elementCount } = this;
    for (let at = start[pivot], last = at + this.length[pivot]; at < last; at++) {
      const variable = pool[at];
      const weight = this.weight[variable];
      for (let k = start[variable], end = k + elementCount[variable]; k < end; k++) {
        const element = pool[k];
        if (state[element] !== ELEMENT) continue;
        outside[element] = (reachedBy[element] === pivot ? outside[element] : degree[element]) - weight;
        reachedBy[element] = pivot;
      }
    }
  }

  /** Prunes the list of each variable that the pivot reaches, and bounds its degree beyond the pivot's element. */
  private updateVariables(pivot: number): void {
    const { pool, start, length, state, outside, reachedBy, weight, elementCount, hashHeads } = this;
    for (let at = start[pivot], last = at + length[pivot]; at < last; at++) {
      const variable = pool[at];
      const first = start[variable];
      let read = first;
      let write = first;
      let beyond = 0;
      let hash = 0;
      for (const end = first + elementCount[variable]; read < end; read++) {
        const element = pool[read];
        if (state[element] !== ELEMENT) continue;
        if (outside[element] === 0) state[element] = GONE;
        else {
          beyond += outside[element];
          hash = (hash + element) | 0;
          pool[write++] = element;
        }
      }
      const elementsEnd = write;
      for (const end = first + length[variable]; read < end; read++) {
        const neighbor = pool[read];
        if (state[neighbor] !== VARIABLE || reachedBy[neighbor] === pivot) continue;
        beyond += weight[neighbor];
        hash = (hash + neighbor) | 0;
        pool[write++] = neighbor;
      }
      if (write === first && this.stages[variable] === this.stage) {
        // It touches nothing but the pivot's element, so eliminating it now causes no fill.
        this.merge(pivot, variable);
        continue;
      }
      // There is room for the pivot, since the pivot or an element that it absorbed has just left the list.
      pool[write] = pool[elementsEnd];
      pool[elementsEnd] = pool[first];
      pool[first] = pivot;
      elementCount[variable] = elementsEnd - first + 1;
      length[variable] = write - first + 1;
      if (beyond < this.degree[variable]) this.degree[variable] = beyond;
      hash &= hashHeads.length - 1;
      this.hash[variable] = hash;
      this.hashNext[variable] = hashHeads[hash];
      hashHeads[hash] = variable;
    }
  }

  private mergeIndistinguishable(pivot: number): void {
    const { pool, start, length, state, hashHeads, hashNext, marks } = this;
    for (let at = start[pivot], last = at + length[pivot]; at < last; at++) {
      if (state[pool[at]] !== VARIABLE) continue;
      const hash = this.hash[pool[at]];
      for (let kept = hashHeads[hash]; kept >= 0 && hashNext[kept] >= 0; kept = hashNext[kept]) {
        const mark = ++this.lastMark;
        for (let k = 0; k < length[kept]; k++) marks[pool[start[kept] + k]] = mark;
        for (let before = kept, other = hashNext[kept]; other >= 0; other = hashNext[other]) {
          let isEqual = length[other] === length[kept] && this.stages[other] === this.stages[kept];
          for (let k = 0; isEqual && k < length[other]; k++) isEqual = marks[pool[start[other] + k]] === mark;
          if (isEqual) {
            this.merge(kept, other);
            hashNext[before] = hashNext[other];
          } else before = other;
        }
      }
      hashHeads[hash] = -1;
    }
  }

  private merge(kept: number, variable: number): void {
    this.weight[kept] += this.weight[variable];
    this.state[variable] = GONE;
    const next = this.nextMember[kept];
    this.nextMember[kept] = this.nextMember[variable];
    this.nextMember[variable] = next;
  }

  private requeue(pivot: number): void {
    const { pool, state, weight, degree } = this;
    const first = this.start[pivot];
    let end = first;
    let elementWeight = 0;
    for (let at = first; at < first + this.length[pivot]; at++) {
      if (state[pool[at]] !== VARIABLE) continue;
      elementWeight += weight[pool[at]];
      pool[end++] = pool[at];
    }
    this.length[pivot] = end - first;
    this.poolEnd = end;
    degree[pivot] = elementWeight;
    this.remainingWeight -= weight[pivot];
    for (let at = first; at < end; at++) {
      const variable = pool[at];
      degree[variable] = Math.min(degree[variable] + elementWeight, this.remainingWeight) - weight[variable];
      if (this.stages[variable] === this.stage) this.queue.insert(variable, degree[variable]);
    }
  }
}

/** The nodes in an order of elimination that causes little fill. `stages` counts from 0. */
export function minimumDegreeOrder(
  graph: Graph,
  stages: Int32Array = new Int32Array(graph.starts.length - 1),
): Int32Array {
  return new QuotientGraph(graph, stages).eliminateAll();
}

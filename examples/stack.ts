// Drops boxes on a terrain and on each other. The package finds the contacts; the solver here is sequential impulses
// (Catto, "Iterative dynamics with temporal coherence", 2005), which starts each frame from the last one's impulses.
import { Isometry3, type Point3, UnitQuaternion, Vector3 } from "@orthant/geometry";
import { InvalidValueError, Matrix, Matrix3, Random } from "@orthant/linalg-core";
import { BroadPhase, Cuboid, contactManifolds, HeightField, type Shape } from "@orthant/query";

const STEP = 1 / 120;
const ITERATIONS = 12;
const GRAVITY = new Vector3(0, -9.81, 0);
const FRICTION = 0.6;
/** Contacts are found this far ahead. */
const PREDICTION = 0.04;
/** This share of an overlap is pushed out in each frame. */
const RECOVERY = 0.1;
const ZERO = new Vector3(0, 0, 0);

/** A rigid body whose center of mass is its origin. A fixed one has no inverse mass. */
class Body {
  velocity = ZERO;
  spin = ZERO;
  readonly inverseMass: number;
  private readonly inverseInertia: Matrix3;

  constructor(
    readonly shape: Shape,
    public pose: Isometry3,
    isFixed = false,
  ) {
    const properties = isFixed ? undefined : shape.massProperties();
    this.inverseMass = properties ? 1 / properties.mass : 0;
    this.inverseInertia = properties?.inertia.inverse() ?? Matrix3.zero();
  }

  /** What an impulse along a direction, at a point, has to do with this body. */
  leverAt(point: Point3, direction: Vector3) {
    const arm = point.toVector().sub(this.pose.translation).cross(direction);
    const turn = this.pose.transformVector(this.inverseInertia.matmul(this.pose.inverseTransformVector(arm)));
    return {
      mobility: this.inverseMass + arm.dot(turn),
      speed: () => this.velocity.dot(direction) + this.spin.dot(arm),
      push: (impulse: number) => {
        this.velocity = this.velocity.addScaled(direction, impulse * this.inverseMass);
        this.spin = this.spin.addScaled(turn, impulse);
      },
    };
  }
}

/** Applies a point's impulses from the last frame, and gives a function that improves them. */
function constrain(a: Body, b: Body, point: Point3, normal: Vector3, distance: number, impulses: number[]): () => void {
  const tangent = normal.cross(Math.abs(normal.x) < 0.7 ? new Vector3(1, 0, 0) : new Vector3(0, 1, 0)).normalize();
  const rows = [normal, tangent, normal.cross(tangent)].map((axis) => [
    a.leverAt(point, axis.negate()),
    b.leverAt(point, axis),
  ]);
  for (const [i, row] of rows.entries()) for (const lever of row) lever.push(impulses[i]);
  const leastSpeed = -(distance > 0 ? distance : RECOVERY * distance) / STEP;
  return () => {
    for (const [i, [first, second]] of rows.entries()) {
      const wanted =
        impulses[i] +
        ((i === 0 ? leastSpeed : 0) - first.speed() - second.speed()) / (first.mobility + second.mobility);
      const allowed =
        i === 0 ? Math.max(wanted, 0) : Math.max(-FRICTION * impulses[0], Math.min(wanted, FRICTION * impulses[0]));
      first.push(allowed - impulses[i]);
      second.push(allowed - impulses[i]);
      impulses[i] = allowed;
    }
  };
}

function simulate(bodies: readonly Body[], seconds: number): { points: number; kept: number } {
  const boxOf = ({ shape, pose }: Body) => shape.bounds({ pose }).expand(PREDICTION / 2);
  const phase = new BroadPhase();
  for (const body of bodies) phase.insert(boxOf(body));
  let [impulses, kept] = [new Map<string, number[]>(), 0];
  for (let frame = 0; frame * STEP < seconds; frame++) {
    for (const body of bodies) if (body.inverseMass > 0) body.velocity = body.velocity.addScaled(GRAVITY, STEP);
    const [pairs, earlier, constraints] = [phase.overlappingPairs(), impulses, [] as (() => void)[]];
    [impulses, kept] = [new Map(), 0];
    for (let i = 0; i < pairs.length; i += 2) {
      const [a, b] = [bodies[pairs[i]], bodies[pairs[i + 1]]];
      for (const { normal, points } of contactManifolds(a.pose, a.shape, b.pose, b.shape, PREDICTION)) {
        for (const { point1, distance, id } of points) {
          const key = `${pairs[i]} ${pairs[i + 1]} ${id}`;
          const own = earlier.get(key) ?? [0, 0, 0];
          if (earlier.has(key)) kept++;
          impulses.set(key, own);
          constraints.push(constrain(a, b, point1, normal, distance, own));
        }
      }
    }
    for (let iteration = 0; iteration < ITERATIONS; iteration++) for (const improve of constraints) improve();
    for (const [handle, body] of bodies.entries()) {
      if (body.inverseMass === 0) continue;
      const rotation = UnitQuaternion.fromScaledAxis(body.spin.scale(STEP)).compose(body.pose.rotation);
      body.pose = new Isometry3(body.pose.translation.addScaled(body.velocity, STEP), rotation);
      phase.move(handle, boxOf(body));
    }
  }
  return { points: impulses.size, kept };
}

export function run([word = "8"]: string[]): void {
  const count = Number(word);
  if (!Number.isInteger(count) || count < 1 || count > 20) {
    throw new InvalidValueError("stack", `expected from 1 to 20 boxes, got ${JSON.stringify(word)}`);
  }
  // A basin whose level bottom is cut into triangles smaller than a box.
  const heights = Matrix.fromFunction(41, 41, (row, col) => 0.1 * Math.max(Math.hypot(row - 20, col - 20) - 8, 0));
  const ground = new Body(new HeightField(heights, { x: 0.4, z: 0.4 }), Isometry3.identity(), true);
  const [random, cube] = [new Random(1), new Cuboid(new Vector3(0.5, 0.5, 0.5))];
  const boxes = Array.from({ length: count }, (_, i) => {
    const place = new Vector3(random.normal(0, 0.03), 0.52 + 1.02 * i, random.normal(0, 0.03));
    return new Body(
      cube,
      new Isometry3(place, UnitQuaternion.fromScaledAxis(new Vector3(0, random.normal(0, 0.3), 0))),
    );
  });
  const top = boxes[count - 1];
  const start = top.pose.translation;
  const { points, kept } = simulate([ground, ...boxes], 4);
  const end = top.pose.translation;
  console.log(`boxes              ${count}, dropped askew and left for 4 seconds`);
  console.log(`top box            at height ${end.y.toFixed(3)}; a perfect stack has ${(count - 0.5).toFixed(3)}`);
  console.log(`drift              ${Math.hypot(end.x - start.x, end.z - start.z).toFixed(4)} sideways`);
  console.log(`fastest box        ${Math.max(...boxes.map(({ velocity }) => velocity.norm())).toFixed(4)} a second`);
  console.log(`contact points     ${points}, of which ${kept} kept their ids from the frame before`);
}

import { Mesh, Point3, Vector3 } from "@orthant/geometry";
import { readUrdf } from "@orthant/kinematics/urdf";
import {
  Ball,
  Capsule,
  Cone,
  ConvexHull,
  Cuboid,
  CustomConvex,
  Cylinder,
  distance,
  Segment,
  Triangle,
  TriMesh,
} from "@orthant/query";
import { serialUrdf } from "../support.js";

export const collision = (shape, origin = "0 0 0") =>
  `<collision><origin xyz="${origin}"/><geometry>${shape}</geometry></collision>`;
export const between = (a, b, t) => a.map((value, i) => value + t * (b[i] - value));
export const pairsAt = (scene, joints) => scene.collisions(joints).map(({ pair }) => pair.join(" "));

export function* along(path, step) {
  for (let i = 1; i < path.length; i++) {
    const count = Math.ceil(Math.hypot(...path[i].map((value, k) => value - path[i - 1][k])) / step) || 1;
    for (let k = 0; k <= count; k++) yield between(path[i - 1], path[i], k / count);
  }
}

export function shapesOfEveryKind(random, size = 0.2) {
  const some = () => random.uniform(0.2, 1) * size;
  const point = () => new Point3(...[0, 1, 2].map(() => random.uniform(-size, size)));
  const hull = new ConvexHull(Array.from({ length: 12 }, point));
  const sliver = [point(), point()].flatMap((corner) => corner.toArray());
  const [a, b, c] = [some(), some(), some()];
  const ellipsoid = ({ x, y, z }) =>
    new Vector3(a * a * x, b * b * y, c * c * z).scale(1 / Math.hypot(a * x, b * y, c * z)).toArray();
  return [
    new Ball(some()),
    new Cuboid(new Vector3(some(), some(), some())),
    new Cuboid(new Vector3(some(), 0, some())),
    new Cylinder(some(), some()),
    new Cone(some(), some()),
    Capsule.fromEndpoints(point(), point(), some() / 2),
    new Segment(point(), point()),
    new Triangle(point(), point(), point()),
    hull,
    new TriMesh(hull.toMesh()),
    new TriMesh(new Mesh([...sliver, ...sliver.slice(0, 3).map((x) => x + 1e-9 * size)], [0, 1, 2])),
    new CustomConvex((direction) => new Point3(...ellipsoid(direction))),
  ];
}

/** An arm whose joints turn about z and y by turns, with a rod of this radius on each link. */
export function snake(jointCount, radius, length = 1.2 / jointCount) {
  const joints = Array.from({ length: jointCount }, (_, i) => [
    "revolute",
    `<origin xyz="${i > 0 ? length : 0} 0 0"/><axis xyz="${i % 2 ? "0 1 0" : "0 0 1"}"/><limit lower="-2" upper="2"/>`,
  ]);
  const rod = `<collision><origin xyz="${length / 2} 0 0" rpy="0 ${Math.PI / 2} 0"/>
    <geometry><capsule radius="${radius}" length="${length}"/></geometry></collision>`;
  const model = readUrdf(serialUrdf(joints, Object.fromEntries(joints.map((_, i) => [i + 1, rod]))));
  const shape = Capsule.fromEndpoints(Point3.origin(), new Point3(length, 0, 0), radius);
  const chain = model.chain();
  /** By way of the chain and of query alone, with nothing of the scene's. */
  const gapAt = (values, obstacles) =>
    Math.min(
      ...chain
        .linkPoses(values)
        .flatMap((pose) => Object.values(obstacles).map((other) => distance(pose, shape, other.pose, other.shape))),
    );
  return { model, gapAt };
}

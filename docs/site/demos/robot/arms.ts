// Draws copies of the arm: one solid, and others as ghosts.
import {
  BufferAttribute,
  BufferGeometry,
  Color,
  DoubleSide,
  Group,
  Mesh,
  MeshLambertMaterial,
  MeshStandardMaterial,
  type Object3D,
  SRGBColorSpace,
} from "three";
import type { End, LinkShape, Pose, Posture, Surface } from "./messages.js";

/** As in robot.css. */
export const END_COLORS: Record<End, number> = { start: 0x5fdc9a, goal: 0xc792ff };

const solid = (color: Color | number): MeshStandardMaterial =>
  new MeshStandardMaterial({ color, roughness: 0.45, side: DoubleSide });

/** It is pushed back a little, so that it does not tint a solid surface in the same place. */
const ghost = (color: number, opacity: number): MeshLambertMaterial =>
  new MeshLambertMaterial({
    color,
    opacity,
    transparent: true,
    depthWrite: false,
    polygonOffset: true,
    polygonOffsetFactor: 2,
    polygonOffsetUnits: 8,
  });

const UNPAINTED = [solid(0xdfe5ee), solid(0xf5a524)];
const COLLIDING = { solid: solid(0xf03e3e), ghost: ghost(0xff4d4d, 0.2) };
const GHOSTS = {
  solution: ghost(0x7ab3ff, 0.1),
  start: ghost(END_COLORS.start, 0.3),
  goal: ghost(END_COLORS.goal, 0.3),
};

export type Ghost = readonly [Posture, keyof typeof GHOSTS];

export function place(object: Object3D, { position, quaternion }: Pose): void {
  object.position.fromArray(position);
  object.quaternion.fromArray(quaternion);
}

interface Part {
  readonly geometry: BufferGeometry;
  readonly paint: MeshStandardMaterial;
}

function partOf({ positions, normals, color }: Surface, link: number): Part {
  const geometry = new BufferGeometry()
    .setAttribute("position", new BufferAttribute(positions, 3))
    .setAttribute("normal", new BufferAttribute(normals, 3));
  return { geometry, paint: color ? solid(new Color().setRGB(...color, SRGBColorSpace)) : UNPAINTED[link % 2] };
}

export class Arms extends Group {
  readonly #names: readonly string[];
  /** By link. One that has no visuals looks like its collision shapes. */
  readonly #parts: Record<"visuals" | "collisions", Part[][]>;
  readonly #solids: Record<"visuals" | "collisions", Group>;
  readonly #ghosts: Group[] = [];

  constructor(links: readonly LinkShape[]) {
    super();
    this.#names = links.map(({ name }) => name);
    const collisions = links.map((link, i) => link.collisions.map((surface) => partOf(surface, i)));
    const visuals = links.map((link, i) =>
      link.visuals.length > 0 ? link.visuals.map((surface) => partOf(surface, i)) : collisions[i],
    );
    this.#parts = { visuals, collisions };
    this.#solids = { visuals: this.#addArm(visuals, true), collisions: this.#addArm(collisions, true) };
  }

  /** Ghosts always have the collision shapes, which are quicker to draw. */
  show(posture: Posture, ghosts: readonly Ghost[], look: "visuals" | "collisions"): void {
    while (this.#ghosts.length < ghosts.length) this.#ghosts.push(this.#addArm(this.#parts.collisions, false));
    for (const arm of this.children) arm.visible = false;
    this.#pose(this.#solids[look], posture, (collides, link, part) =>
      collides ? COLLIDING.solid : this.#parts[look][link][part].paint,
    );
    for (const [i, [other, role]] of ghosts.entries()) {
      this.#pose(this.#ghosts[i], other, (collides) => (collides ? COLLIDING.ghost : GHOSTS[role]));
      // A ghost's link in the solid one's place would only blur it.
      for (const [j, link] of this.#ghosts[i].children.entries()) {
        const { position, quaternion } = this.#solids[look].children[j];
        link.visible = link.position.distanceTo(position) + link.quaternion.angleTo(quaternion) > 1e-4;
      }
    }
  }

  release(): void {
    this.removeFromParent();
    for (const { geometry, paint } of Object.values(this.#parts).flat(2)) {
      geometry.dispose();
      if (!UNPAINTED.includes(paint)) paint.dispose();
    }
  }

  #addArm(parts: Part[][], castShadow: boolean): Group {
    const arm = new Group();
    for (const own of parts) {
      const link = new Group();
      for (const { geometry, paint } of own) link.add(Object.assign(new Mesh(geometry, paint), { castShadow }));
      arm.add(link);
    }
    this.add(arm);
    return arm;
  }

  #pose(
    arm: Group,
    { poses, collisions }: Posture,
    paintOf: (collides: boolean, link: number, part: number) => Mesh["material"],
  ): void {
    arm.visible = true;
    for (const [i, link] of arm.children.entries()) {
      place(link, poses[i]);
      const collides = collisions.some((pair) => pair.includes(this.#names[i]));
      for (const [j, part] of link.children.entries()) (part as Mesh).material = paintOf(collides, i, j);
    }
  }
}

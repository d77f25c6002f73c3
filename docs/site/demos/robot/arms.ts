// Draws one copy of the arm for each solution.
import {
  BoxGeometry,
  BufferAttribute,
  BufferGeometry,
  CapsuleGeometry,
  CylinderGeometry,
  Group,
  Mesh,
  MeshStandardMaterial,
  type Object3D,
  SphereGeometry,
} from "three";
import type { LinkShape, Pose, Solid, Solution } from "./messages.js";

const solid = (color: number): MeshStandardMaterial => new MeshStandardMaterial({ color, roughness: 0.45 });

/** It is pushed back a little, so that it does not tint a solid link in the same place. */
const ghost = (color: number, opacity: number): MeshStandardMaterial =>
  new MeshStandardMaterial({
    color,
    opacity,
    transparent: true,
    depthWrite: false,
    polygonOffset: true,
    polygonOffsetFactor: 2,
    polygonOffsetUnits: 8,
  });

const PAINT = {
  chosen: { free: [solid(0xdfe5ee), solid(0xf5a524)], colliding: solid(0xf03e3e) },
  other: { free: [ghost(0x7ab3ff, 0.13), ghost(0x7ab3ff, 0.13)], colliding: ghost(0xff4d4d, 0.3) },
};

export function place(object: Object3D, { position, quaternion }: Pose): void {
  object.position.fromArray(position);
  object.quaternion.fromArray(quaternion);
}

function geometryOf(shape: Solid): BufferGeometry {
  switch (shape.type) {
    case "box":
      return new BoxGeometry(...shape.size);
    case "sphere":
      return new SphereGeometry(shape.radius);
    case "cylinder":
      return new CylinderGeometry(shape.radius, shape.radius, shape.length, 40).rotateX(Math.PI / 2);
    case "capsule":
      return new CapsuleGeometry(shape.radius, shape.length, 6, 20).rotateX(Math.PI / 2);
    case "mesh": {
      const indexed = new BufferGeometry()
        .setAttribute("position", new BufferAttribute(Float32Array.from(shape.vertices), 3))
        .setIndex(new BufferAttribute(shape.faces, 1));
      const faceted = indexed.toNonIndexed();
      faceted.computeVertexNormals();
      return faceted;
    }
  }
}

export class Arms extends Group {
  readonly #links: readonly LinkShape[];
  readonly #geometries: BufferGeometry[][];

  constructor(links: readonly LinkShape[]) {
    super();
    this.#links = links;
    this.#geometries = links.map(({ parts }) => parts.map((part) => geometryOf(part.solid)));
  }

  /** The first solution is drawn solid. */
  show(solutions: readonly Solution[]): void {
    while (this.children.length < solutions.length) this.add(this.#createArm());
    for (const [i, arm] of this.children.entries()) {
      arm.visible = i < solutions.length;
      if (!arm.visible) continue;
      const { poses, collisions } = solutions[i];
      const paint = i === 0 ? PAINT.chosen : PAINT.other;
      for (const [j, link] of arm.children.entries()) {
        place(link, poses[j]);
        const collides = collisions.some((pair) => pair.includes(this.#links[j].name));
        for (const part of link.children) (part as Mesh).material = collides ? paint.colliding : paint.free[j % 2];
      }
    }
  }

  release(): void {
    this.removeFromParent();
    for (const geometry of this.#geometries.flat()) geometry.dispose();
  }

  #createArm(): Group {
    const links = this.#links.map(({ parts }, i) => {
      const link = new Group();
      for (const [j, { origin, solid: shape }] of parts.entries()) {
        const part = new Mesh(this.#geometries[i][j]);
        place(part, origin);
        if (shape.type === "mesh") part.scale.fromArray(shape.scale);
        link.add(part);
      }
      return link;
    });
    return new Group().add(...links);
  }
}

import {
  BackSide,
  BufferAttribute,
  BufferGeometry,
  DoubleSide,
  FrontSide,
  LineBasicMaterial,
  LineSegments,
  Matrix4,
  Mesh,
  MeshBasicMaterial,
  MeshStandardMaterial,
  NotEqualStencilFunc,
  Plane,
  PlaneGeometry,
  Points,
  ReplaceStencilOp,
  Vector3,
} from "three";
import { OrbitStage } from "../shared/stage.js";
import { createCloudMaterial } from "./cloud-material.js";
import type { Inspection } from "./inspect.js";

const FROM = new Vector3(0.55, -1, 0.62);

function replaceGeometry(owner: { geometry: BufferGeometry }, positions: Float32Array): BufferGeometry {
  owner.geometry.dispose();
  owner.geometry = new BufferGeometry().setAttribute("position", new BufferAttribute(positions, 3));
  return owner.geometry;
}

/** The part, the scan on it, and the section through both. */
export class InspectionView {
  readonly #stage = new OrbitStage();
  readonly #part = new Mesh(new BufferGeometry(), new MeshStandardMaterial({ color: 0x76839a, flatShading: true }));
  /** Where a solid is cut open, its back faces show. In one flat color they look like the cut face. */
  readonly #cutFace = new Mesh(new BufferGeometry(), new MeshBasicMaterial({ color: 0x4a5870, side: BackSide }));
  readonly #cloud = new Points(new BufferGeometry(), createCloudMaterial());
  readonly #outline = new LineSegments(
    new BufferGeometry(),
    new LineBasicMaterial({ color: 0xff4fd8, depthTest: false, transparent: true }),
  );
  readonly #pane = new Mesh(
    new PlaneGeometry(),
    new MeshBasicMaterial({ color: 0x7ab3ff, transparent: true, opacity: 0.08, side: DoubleSide, depthWrite: false }),
  );
  #extent = new Vector3();
  readonly #toScanned = new Matrix4();
  #isSolid = false;

  constructor() {
    const { renderer, camera } = this.#stage;
    renderer.localClippingEnabled = true;
    this.#cloud.matrixAutoUpdate = false;
    // The cut face marks its pixels, and the points behind it keep out of them.
    Object.assign(this.#cutFace.material, { stencilWrite: true, stencilRef: 1, stencilZPass: ReplaceStencilOp });
    Object.assign(this.#cloud.material, { stencilWrite: true, stencilRef: 1, stencilFunc: NotEqualStencilFunc });
    for (const [i, object] of [this.#part, this.#cutFace, this.#cloud, this.#outline].entries()) object.renderOrder = i;
    this.#stage.beforeDraw = (_, height) => {
      const focalLength = (camera.projectionMatrix.elements[5] * height * renderer.getPixelRatio()) / 2;
      this.#cloud.material.uniforms.focalLength.value = focalLength;
    };
  }

  setInspection(inspection: Inspection): void {
    const { vertices, faces, points, normals, deviations, spacing, extent, isSolid, toScanned } = inspection;
    this.#extent.fromArray(extent);
    this.#isSolid = isSolid;
    const size = this.#extent.length();
    // A scanner's origin may be so far away that the part and the scan could not be seen together.
    this.#toScanned.fromArray(toScanned);
    this.#toScanned.setPosition(new Vector3().setFromMatrixPosition(this.#toScanned).clampLength(0, size));
    this.#cutFace.geometry = replaceGeometry(this.#part, vertices).setIndex(new BufferAttribute(faces, 1));
    this.#part.material.side = isSolid ? FrontSide : DoubleSide;
    this.#part.material.needsUpdate = true;
    replaceGeometry(this.#cloud, points)
      .setAttribute("normal", new BufferAttribute(normals, 3))
      .setAttribute("deviation", new BufferAttribute(deviations, 1))
      .setAttribute("stray", new BufferAttribute(new Float32Array(deviations.length), 1));
    const { diameter, lift } = this.#cloud.material.uniforms;
    diameter.value = Math.min(1.6 * spacing, size / 80);
    lift.value = diameter.value / 2;
    this.#stage.scene.add(this.#part, this.#cutFace, this.#cloud, this.#outline, this.#pane);
  }

  /** Puts the scan on the part or where it was scanned, and brings both into view. */
  showPose(isAsScanned: boolean): void {
    this.#cloud.matrix.copy(isAsScanned ? this.#toScanned : new Matrix4());
    this.#cloud.matrixWorldNeedsUpdate = true;
    const middle = new Vector3().setFromMatrixPosition(this.#cloud.matrix).divideScalar(2);
    this.#stage.frame(middle, this.#extent.length() / 2 + middle.length(), FROM);
  }

  showColors(range: number, isStray: Uint8Array): void {
    this.#cloud.material.uniforms.range.value = range;
    (this.#cloud.geometry.getAttribute("stray") as BufferAttribute).set(isStray).needsUpdate = true;
    this.#stage.redraw();
  }

  /** A cut takes away the side toward the camera. */
  showSection(segments: Float32Array, axis: number, offset: number, isCut: boolean): void {
    replaceGeometry(this.#outline, segments);
    const normal = new Vector3().setComponent(axis, 1);
    this.#pane.position.copy(normal).multiplyScalar(offset);
    this.#pane.rotation.set(axis === 2 ? 0 : Math.PI / 2, axis === 0 ? Math.PI / 2 : 0, 0);
    const [width, height] = this.#extent.toArray().filter((_, other) => other !== axis);
    this.#pane.scale.set(1.12 * width, 1.12 * height, 1);
    const side = this.#stage.camera.position.getComponent(axis) > offset ? -1 : 1;
    const planes = isCut ? [new Plane(normal.multiplyScalar(side), -side * offset)] : [];
    for (const { material } of [this.#part, this.#cutFace, this.#cloud]) material.clippingPlanes = planes;
    this.#cutFace.visible = isCut && this.#isSolid;
    this.#outline.material.opacity = isCut ? 1 : 0.55;
    this.#stage.redraw();
  }
}

// Parameters are tensors, or records and arrays of them. Everything else in the package works on their flat list.
import { InvalidValueError, LimitError, ShapeError } from "@orthant/linalg-core";
import { isTensor, Tensor } from "@orthant/tensor";
import { checkNumeric, describeShape, isPlainObject, refuse } from "./checks.js";

/** Deeper than any model, and so the sign of a cycle. */
const MAX_DEPTH = 100;

export interface Tree {
  readonly leaves: readonly Tensor[];
  /** Where each leaf is, as in `params.layers[0].weights`. */
  readonly paths: readonly string[];
  /** The same records and arrays around other leaves. */
  rebuild<Result>(leaves: readonly unknown[]): Result;
}

function toLeaf(operation: string, value: unknown, path: string, takesNumbers: boolean): Tensor {
  if (typeof value === "number") {
    if (takesNumbers) return Tensor.scalar(value) as Tensor;
    refuse(operation, `a tensor as ${path}`, value, "; a number carries no derivative, so leave out item()");
  }
  if (isTensor(value)) return checkNumeric(operation, value, `a numeric tensor as ${path}`);
  const wrapper =
    (value as { rows?: number } | undefined)?.rows === undefined ? "" : "; wrap it with Tensor.fromMatrix";
  return refuse(operation, `a tensor${takesNumbers ? " or a number" : ""} as ${path}`, value, wrapper);
}

/** Other keys than identifiers are quoted, so that `{ "a.b": x }` and `{ a: { b: y } }` have different paths. */
function pathTo(path: string, key: string): string {
  return /^[A-Za-z_$][\w$]*$/.test(key) ? `${path}.${key}` : `${path}[${JSON.stringify(key)}]`;
}

export function flatten(operation: string, root: unknown, rootName: string, takesNumbers = true): Tree {
  type Build = (leaves: readonly unknown[]) => unknown;
  const leaves: Tensor[] = [];
  const paths: string[] = [];
  const visit = (node: unknown, path: string, depth: number): Build => {
    if (depth > MAX_DEPTH) throw new LimitError(operation, `expected ${rootName} nested at most ${MAX_DEPTH} deep`);
    if (Array.isArray(node)) {
      const items = Array.from(node, (item, i) => visit(item, `${path}[${i}]`, depth + 1));
      return (given) => items.map((build) => build(given));
    }
    if (isPlainObject(node)) {
      const fields = Object.keys(node).map((key) => [key, visit(node[key], pathTo(path, key), depth + 1)] as const);
      return (given) => Object.fromEntries(fields.map(([key, build]) => [key, build(given)]));
    }
    const position = leaves.push(toLeaf(operation, node, path, takesNumbers)) - 1;
    paths.push(path);
    return (given) => given[position];
  };
  return { leaves, paths, rebuild: visit(root, rootName, 0) as Tree["rebuild"] };
}

/** The same records and arrays with each tensor replaced. Values of any other kind stay as they are. */
export function mapTensors(operation: string, node: unknown, f: (tensor: Tensor) => Tensor, depth = 0): unknown {
  if (depth > MAX_DEPTH) throw new LimitError(operation, `expected aux nested at most ${MAX_DEPTH} deep`);
  const visit = (child: unknown): unknown => mapTensors(operation, child, f, depth + 1);
  if (isTensor(node)) return f(node as Tensor);
  if (Array.isArray(node)) return node.map(visit);
  return isPlainObject(node)
    ? Object.fromEntries(Object.entries(node).map(([key, child]) => [key, visit(child)]))
    : node;
}

export function flattenOutputs(operation: string, outputs: unknown): Tree {
  return flatten(operation, outputs, "output", false);
}

export function checkFloat(operation: string, tensor: Tensor, path: string): Tensor {
  if (tensor.dtype === "float64" || tensor.dtype === "float32") return tensor;
  const problem = `got dtype ${tensor.dtype}, which has no derivatives; call toDType first`;
  throw new InvalidValueError(operation, `expected float64 or float32 as ${path}, ${problem}`);
}

export function flattenParams(operation: string, params: unknown): Tree {
  const tree = flatten(operation, params, "params");
  for (let k = 0; k < tree.leaves.length; k++) checkFloat(operation, tree.leaves[k], tree.paths[k]);
  return tree;
}

/** `tensor`, with its dimensions in the order of `model`, whose shape it must have. */
export function alignWith(operation: string, model: Tensor, tensor: Tensor, what: string): Tensor {
  const { shape } = tensor;
  if (tensor.rank === model.rank && model.dims.every((dim, axis) => shape[dim] === model.layout.shape[axis])) {
    return tensor.reorder(...model.dims);
  }
  throw new ShapeError(operation, `expected ${what} of shape ${describeShape(model)}, got ${describeShape(tensor)}`);
}

/** The leaves of a second tree with the structure and shapes of the parameters, in the parameters' order. */
export function matchLeaves(operation: string, params: Tree, other: unknown, noun: string): Tensor[] {
  const given = flatten(operation, other, noun);
  const byPath = new Map(given.paths.map((path, k) => [`params${path.slice(noun.length)}`, given.leaves[k]]));
  const matched = params.paths.map((path, k) => {
    const leaf = byPath.get(path);
    if (leaf === undefined) throw new ShapeError(operation, `expected a ${noun} for ${path}, got none`);
    byPath.delete(path);
    return alignWith(operation, params.leaves[k], leaf, `a ${noun} for ${path}`);
  });
  const [extra] = byPath.keys();
  if (extra !== undefined) throw new ShapeError(operation, `got a ${noun} for ${extra}, which does not exist`);
  return matched;
}

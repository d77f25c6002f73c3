// Runs the NumPy, SciPy and Pinocchio columns of the "Coming from" tables, and compares their values with Orthant's:
//   ORTHANT_PYTHON=path/to/python node --import tsx docs/test/coming-from-python.ts
// It is no part of `npm test`, which needs only Node.
import { readFileSync } from "node:fs";
import { pythonWith } from "../../bench/python.js";
import { differencesFrom, ORDER, ours, pairsOf, SIGNS, URDF } from "./support/coming-from.js";

const changesA = { theirs: "$; a", ours: "($, a)" };
/** SciPy's minimizers stop earlier, and differentiate by finite differences. */
const fitted = { tolerance: 1e-5 };

const PEERS = {
  NumPy: {
    "default_rng(1).standard_normal((2, 3))": { theirs: "$.size", ours: "$.toArray().length" },
    "a[0, 1] = 5": changesA,
    "a[:, 0] = x": changesA,
    "a += b": changesA,
    "np.save(file, a)": { theirs: "$; list(file.getvalue())" },
    "qr(a).Q": SIGNS,
    "qr(a).R": SIGNS,
    "svd(a).U": SIGNS,
    "svd(a, full_matrices=False).Vh": SIGNS,
    "eigh(k).eigenvectors": SIGNS,
    "eig(a).eigenvalues": ORDER,
    "eigvals(a).real": ORDER,
  },
  SciPy: {
    "null_space(a[:2])": SIGNS,
    "eigvals(a, b)": ORDER,
    "hessenberg(a)": SIGNS,
    "fractional_matrix_power(a, 0.3)": { theirs: "np.real_if_close($)" },
    "least_squares(f, start).x": fitted,
    "least_squares(f, start, bounds=(0, 1)).x": fitted,
    'least_squares(f, start, loss="soft_l1", f_scale=0.5).x': fitted,
    'minimize(lambda c: sum(f(c) ** 2), start, method="L-BFGS-B").x': fitted,
  },
  Pinocchio: {},
};

const inputs = JSON.stringify({ urdf: URDF, npy: [...ours("npyBytes")] });
const setup = `inputs = ${inputs}\n${readFileSync(new URL("./support/coming-from.py", import.meta.url), "utf8")}`;

for (const [peer, comparisons] of Object.entries(PEERS)) {
  const python = pythonWith(peer.toLowerCase());
  if (!python) {
    console.log(`${peer}: not run, as no interpreter in ORTHANT_PYTHON imports it`);
    process.exitCode = 1;
    continue;
  }
  const call = (name, ...texts) => python.evaluate(setup, `${name}(*${JSON.stringify([peer, ...texts])})`);
  const differences = [...differencesFrom(peer, (code) => call("run", code), comparisons), ...call("false_claims")];
  console.log([`${peer}: ${pairsOf(peer).length} pairs, ${differences.length} faults`, ...differences].join("\n  "));
  if (differences.length > 0) process.exitCode = 1;
}

// `eigh` and `svd`, with vectors, beside the last release.
import * as today from "@orthant/decomp";
import { Matrix } from "@orthant/linalg-core";
import { importReleased } from "../../.config/released.js";
import { compare } from "../harness.js";

const released = await importReleased<typeof today>("decomp");
const a = Matrix.random(512, 512, { seed: 1, distribution: "normal" });
const symmetric = a.add(a.transpose());
const goals = { released: 1.25 };

compare("eigh 512 beside the release", {
  ours: () => today.eigh(symmetric),
  peers: { released: () => released.eigh(symmetric) },
  goals,
});
compare("svd 512 beside the release", { ours: () => today.svd(a), peers: { released: () => released.svd(a) }, goals });

// Motion planning, timed from building the scene to the shortened path. The released build takes too long for every
// problem, so it gets an even sample, and the ratios are of that sample. planning-large.ts gives it all of them.
import { race } from "../planning-race.js";

await race({ spheres: 21, meshes: 7 }, true);

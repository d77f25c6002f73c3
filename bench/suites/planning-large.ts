// Motion planning beside the released build on every problem, which takes that build most of an hour.
import { race } from "../planning-race.js";

await race({ spheres: Infinity, meshes: Infinity }, false);

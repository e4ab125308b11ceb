// Capacitance, on the real `farfield worker`.
import { capacitance, capacitanceJob, sphereMesh } from "@farfield/boundary";
import { cluster } from "@farfield/orchestrator";
import { afterAll, expect, test } from "vitest";
import { Testbed } from "../../tools/src/soak/testbed.js";
import { isFull } from "../support.js";
import { closing } from "./support.js";

let bed;
afterAll(() => bed?.close());

test.runIf(isFull)("two workers give the bits of one thread", async () => {
  bed = await Testbed.start({ lockSeconds: 2, workers: 2 });
  const pool = await closing(cluster({ ...bed.address, minWorkers: 2, onWarning: () => undefined }));
  const options = { mesh: sphereMesh({ divisions: 12 }), eps: 1e-3, partitions: 2 };
  expect((await pool.run(capacitanceJob(options))).densities).toEqual(capacitance(options).densities);
});

// Seeded damage to what a real worker reports, on its way into the orchestrator.
import { FarfieldError } from "@farfield/core";
import { runInline } from "@farfield/core/internal";
import fc from "fast-check";
import { expect, onTestFinished, test, vi } from "vitest";
import { Dispatcher } from "../../packages/runtime/src/cluster/orchestrator/dispatcher.js";
import { parseJson, reportSchema } from "../../packages/runtime/src/cluster/protocol/messages.js";
import { damaged } from "../../packages/runtime/test/support/damage.js";
import { toyJob } from "../../packages/runtime/test/support/toy-jobs.js";
import { isFull } from "../support.js";
import { toyCluster } from "./support.js";

/** The job below has this many calls. */
const CALLS = 15;

test.runIf(isFull)(
  "a run with a damaged report gives the right bits or a FarfieldError",
  { timeout: 300_000 },
  async () => {
    const { pool } = await toyCluster({ workers: 1, store: "directory" });
    const job = toyJob({ chunks: 2, parts: 2 });
    const expected = runInline(job);
    const { send } = Dispatcher.prototype;
    const spy = vi.spyOn(Dispatcher.prototype, "send");
    onTestFinished(() => spy.mockRestore());

    const seen = { accepted: 0, refused: 0, finished: 0 };
    for (let seed = 0; seed < 150; seed++) {
      let reports = 0;
      let report;
      spy.mockImplementation(async function (...args) {
        const outcome = await send.apply(this, args);
        if (reports++ !== seed % CALLS) return outcome;
        [report] = fc.sample(damaged({ order: "x", outcome }), { seed, numRuns: 1 });
        const read = parseJson(reportSchema, JSON.stringify(report));
        seen[read ? "accepted" : "refused"]++;
        // A report that is refused leaves its order to the audit, which would find it gone.
        return read?.outcome ?? { kind: "vanished" };
      });
      const found = await pool.run(job).catch((error) => error);
      if (found instanceof FarfieldError) continue;
      expect(found, JSON.stringify(report)).toEqual(expected);
      seen.finished++;
    }
    expect(Math.min(...Object.values(seen))).toBeGreaterThan(2);
  },
);

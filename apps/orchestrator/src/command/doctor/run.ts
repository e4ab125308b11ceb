import { availableParallelism } from "node:os";
import { FarfieldError } from "@farfield/core";
import { directSum, sum, sumJob } from "@farfield/fmm";
import { distributions, relativeError } from "@farfield/fmm/internal";
import { memoryBytes } from "@farfield/formats/matrices";
import { activeInstructionSet, addonProblem, availableInstructionSets } from "@farfield/simd";
import { threads } from "../../runners/threads.js";
import { version } from "../../version.js";
import { counted } from "../../words.js";
import { report, type ReportFlags } from "../shared/report.js";
import { slowPathAdvice } from "../shared/slow-path.js";
import { secondsSinceStart } from "../shared/stopwatch.js";

interface SelfTest {
  readonly ok: boolean;
  /** Of a fast sum against the direct one. */
  readonly error: number;
  /** Whether threads gave the inline result. */
  readonly sameBits: boolean;
}

async function runSelfTest(): Promise<SelfTest> {
  const eps = 1e-6;
  const { points: sources, charges } = distributions.cube(8000, 1);
  const problem = { sources, charges, eps, method: "fmm", partitions: 2 } as const;
  const found = sum(problem);
  const exact = directSum({ sources, charges });
  const error = Math.max(
    relativeError(found.potential, exact.potential, 1),
    relativeError(found.gradient, exact.gradient, 3),
  );
  const pool = await threads({ count: 2 });
  const threaded = await pool.run(sumJob(problem)).finally(() => pool.close());
  const sameBits = threaded.potential.every((value, i) => Object.is(value, found.potential[i]));
  return { ok: error <= eps && sameBits, error, sameBits };
}

function describeSelfTest({ ok, error, sameBits }: SelfTest): string {
  const bits = sameBits ? "the same bits" : "different bits";
  return `${ok ? "passed" : "FAILED"}: error ${error.toExponential(1)} at eps 1e-6, ${bits} on threads`;
}

export async function runDoctor(flags: ReportFlags): Promise<void> {
  const machine = {
    version,
    node: process.versions.node,
    platform: `${process.platform}-${process.arch}`,
    cores: availableParallelism(),
    memoryBytes: memoryBytes(),
    simd: activeInstructionSet(),
    instructionSets: availableInstructionSets(),
    addonProblem: addonProblem() ?? null,
  };
  const start = secondsSinceStart();
  const selfTest = await runSelfTest();
  const total = secondsSinceStart();

  report(
    flags,
    { ...machine, selfTest, seconds: { total, compute: total - start } },
    {
      Farfield: `${version} on Node ${machine.node}, ${machine.platform}`,
      Machine: `${counted(machine.cores, "core")}, ${(machine.memoryBytes / 2 ** 30).toFixed(1)} GiB of memory`,
      Instructions: `${machine.simd} (available: ${machine.instructionSets.join(", ")})`,
      Addon: slowPathAdvice() ?? addonProblem() ?? "loaded",
      "Self-test": describeSelfTest(selfTest),
    },
  );
  if (!selfTest.ok) throw new FarfieldError("TASK_FAILED", `the self-test ${describeSelfTest(selfTest)}`);
}

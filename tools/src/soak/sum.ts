import { createHash } from "node:crypto";
import type { Job, Runner } from "@farfield/core";
import { coulomb, sumJob } from "@farfield/fmm";
import { distributions } from "@farfield/fmm/internal";
import { clusterRunner, clusterStatus, type Resumable } from "@farfield/runtime/cluster";
import { activeInstructionSet } from "@farfield/simd";

export interface SumSpec {
  readonly kind: keyof typeof distributions;
  readonly count: number;
  readonly partitions: number;
  readonly seed: number;
}

/** A sum by the fast method, whose result is a hash of every bit of the potentials and gradients. */
export function hashedSum({ kind, count, partitions, seed }: SumSpec): Job<string> {
  const { points, charges } = distributions[kind](count, seed);
  const job = sumJob({ kernel: coulomb(), sources: points, charges, eps: 1e-3, partitions, method: "fmm" });
  return {
    name: job.name,
    *steps() {
      const { potential, gradient } = yield* job.steps();
      return createHash("sha256").update(potential).update(gradient).digest("hex");
    },
  };
}

export interface PoolSpec {
  readonly redis: string;
  readonly store?: string;
  readonly minWorkers: number;
}

/** An orchestrator for whatever build the workers have, whose run can be taken over half a second after it dies. */
export async function resumablePool(
  spec: PoolSpec,
  resumable: Resumable,
  onWarning: (message: string) => void,
): Promise<Runner> {
  const [{ build }] = (await clusterStatus(spec)).workers;
  const instructionSet = activeInstructionSet();
  return clusterRunner({ ...spec, build, instructionSet, resumable, onWarning, leaseSeconds: 0.5 });
}

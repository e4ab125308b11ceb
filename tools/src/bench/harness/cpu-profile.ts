import type { Profiler } from "node:inspector";
import { Session } from "node:inspector/promises";
import { basename } from "node:path";

export interface FunctionTime {
  readonly name: string;
  /** The fraction of all samples taken in the function's own code. */
  readonly self: number;
  /** The fraction taken in it or in anything that it calls. */
  readonly total: number;
}

/**
 * Sums a profile by function, the dearest first. Native code and anonymous functions count as part of their
 * caller, so a loop that serves several phases is divided among them.
 */
export function summarizeProfile({ nodes }: Pick<Profiler.Profile, "nodes">): FunctionTime[] {
  const byId = new Map(nodes.map((node) => [node.id, node]));
  const samples = nodes.reduce((sum, node) => sum + (node.hitCount ?? 0), 0);
  const times = new Map<string, { name: string; self: number; total: number }>();

  function visit({ callFrame, hitCount = 0, children = [] }: Profiler.ProfileNode, callers: string[]): void {
    const { functionName, url } = callFrame;
    const isOwnRow = functionName !== "" && url !== "";
    const name = isOwnRow
      ? `${functionName} (${basename(url)})`
      : (callers.at(-1) ?? (functionName || "(top level)"));
    const stack = [...callers, name];
    // A set, so that a recursive function counts a sample once.
    for (const onStack of new Set(stack)) {
      const time = times.get(onStack) ?? { name: onStack, self: 0, total: 0 };
      time.total += hitCount / samples;
      if (onStack === name) time.self += hitCount / samples;
      times.set(onStack, time);
    }
    for (const id of children) visit(byId.get(id)!, stack);
  }
  for (const id of nodes[0].children ?? []) visit(byId.get(id)!, []);
  return [...times.values()].sort((a, b) => b.total - a.total);
}

export async function profileFunctions(work: () => unknown): Promise<FunctionTime[]> {
  const session = new Session();
  session.connect();
  await session.post("Profiler.enable");
  await session.post("Profiler.setSamplingInterval", { interval: 500 });
  await session.post("Profiler.start");
  work();
  const { profile } = await session.post("Profiler.stop");
  session.disconnect();
  return summarizeProfile(profile);
}

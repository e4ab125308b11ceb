/** `npm run soak`: sums on a real cluster under random faults. Fails on a wrong result, a failed run or a hang. */
import { checkInteger } from "@farfield/core/internal";
import { Command } from "commander";
import { soak, type SoakResult } from "./soak.js";

function describe({ run, setting, trial, seconds, problem }: SoakResult): string {
  const { sum, killAt, faults } = trial;
  const events = [...(killAt ? [{ name: "the orchestrator killed", at: killAt }] : []), ...faults];
  const story = events.map(({ name, at }) => `${name} in ${at}`).join(", ");
  const outcome = problem === undefined ? "right" : `FAILED: ${problem}`;
  return `${run}. ${setting}, ${sum.count} points in ${sum.partitions} partitions; ${story}: ${outcome} (${seconds.toFixed(1)} s)`;
}

const flags = new Command("npm run soak --")
  .description("Runs sums on real workers and a real Redis, under random faults.")
  .option("--runs <count>", "how many", "100")
  .option("--seed <integer>", "fixes the sums and the faults", "1")
  .parse()
  .opts<{ runs: string; seed: string }>();
const runs = checkInteger("--runs", Number(flags.runs), 1);

let failed = 0;
let struck = 0;
for await (const result of soak(runs, checkInteger("--seed", Number(flags.seed), 0))) {
  console.log(describe(result));
  if (result.problem !== undefined) failed++;
  struck += (result.verdict?.struck ?? 0) + (result.trial.killAt ? 1 : 0);
}
console.log(`${runs - failed} of ${runs} runs were right and left nothing behind, through ${struck} faults.`);
process.exitCode = failed === 0 ? 0 : 1;

/** `npm run bench`. Each measurement runs in a new process; `harness/peer.ts` says how other programs take part. */
import { mkdtemp, rm } from "node:fs/promises";
import { availableParallelism, cpus, tmpdir, totalmem } from "node:os";
import { join } from "node:path";
import { checkChoice, checkInteger } from "@farfield/core/internal";
import { activeInstructionSet } from "@farfield/simd";
import { Command } from "commander";
import { benchmarks } from "./benchmarks.js";
import { meetsGoal, type BenchOptions, type Figure } from "./harness/benchmark.js";
import { parsePeer } from "./harness/peer.js";
import { formatCell, formatTable } from "./harness/table.js";

interface Flags extends Pick<BenchOptions, "only" | "particles" | "plot"> {
  readonly count: string;
  readonly repeats: string;
  readonly peer?: string[];
  readonly json?: boolean;
}

function describeMachine(): string {
  const memory = `${Math.round(totalmem() / 2 ** 30)} GiB`;
  const processor = `${cpus().at(0)?.model.trim() ?? process.arch}, ${availableParallelism()} cores`;
  return `${processor}, ${activeInstructionSet()}, ${memory}, Node.js ${process.version}`;
}

function formatFigure(figure: Figure): string {
  const { name, value, atLeast, atMost } = figure;
  const line = `- ${name}: ${formatCell(value)}`;
  if (atLeast === undefined && atMost === undefined) return line;
  const goal = atLeast === undefined ? `at most ${atMost}` : `at least ${atLeast}`;
  return `${line} (goal: ${goal}; ${meetsGoal(figure) ? "met" : "MISSED"})`;
}

async function run(names: string[], flags: Flags): Promise<void> {
  const known = benchmarks.map(({ name }) => name);
  const named = names.map(
    (name) => benchmarks[known.indexOf(checkChoice("a benchmark's name", name, known))],
  );
  const chosen = named.length > 0 ? named : benchmarks.filter(({ onRequest }) => !onRequest);
  const peers = (flags.peer ?? []).map(parsePeer);
  const topics = [...new Set(benchmarks.map(({ peerTopic = "sum" }) => peerTopic))];
  for (const { topic } of peers) checkChoice("a peer's topic", topic, topics);
  const options: BenchOptions = {
    count: checkInteger("--count", Number(flags.count), 1000),
    repeats: checkInteger("--repeats", Number(flags.repeats), 1),
    peers,
    only: flags.only,
    particles: flags.particles,
    plot: flags.plot,
    scratch: await mkdtemp(join(tmpdir(), "farfield-bench-")),
  };
  const { count, repeats } = options;
  const machine = describeMachine();
  // With --json the tables still appear as they come, but on standard error.
  const print = flags.json ? console.error : console.log;
  print(`${machine}. Each time is the median of ${repeats}.\n`);

  const results = [];
  try {
    for (const { name, summary, peerTopic = "sum", run } of chosen) {
      print(`## ${name}: ${summary}\n`);
      const { tables, figures } = await run({
        ...options,
        peers: peers.filter(({ topic }) => topic === peerTopic),
      });
      print([...tables.map(formatTable), ...figures.map(formatFigure), ""].join("\n"));
      results.push({
        name,
        tables,
        figures: figures.map((figure) => ({ ...figure, ok: meetsGoal(figure) })),
      });
    }
  } finally {
    await rm(options.scratch, { recursive: true });
  }
  if (flags.json) console.log(JSON.stringify({ machine, count, repeats, results }));
}

const width = 2 + Math.max(...benchmarks.map(({ name }) => name.length));
const list = benchmarks.map(
  ({ name, summary, onRequest }) => `  ${name.padEnd(width)}${summary}${onRequest ? " (only if named)" : ""}`,
);
const program = new Command("npm run bench --")
  .description("Measures time, the error reached and peak memory. Run it on a quiet machine.")
  .argument("[names...]", "the benchmarks to run (default: all)")
  .option("-n, --count <points>", "points in a full-sized sum", "1e6")
  .option("--repeats <count>", "runs of each measurement", "3")
  .option(
    "--peer <[topic:]name=command>",
    "a program to alternate with; may be repeated (see tools/src/bench/harness/peer.ts)",
    (text: string, earlier: string[] = []) => [...earlier, text],
  )
  .option("--only <cases>", "some cases of a benchmark that names them, with commas between", (text) =>
    text.split(","),
  )
  .option("--particles <file>", "the input of `startup` (default: 16,000 generated points)")
  .option("--plot <file.svg>", "where `tradeoff` draws time against error")
  .option("--json", "print one JSON object, and the tables on standard error")
  .addHelpText("after", ["", "Benchmarks:", ...list].join("\n"))
  .action(run);

try {
  await program.parseAsync();
} catch (error) {
  program.error(`error: ${error instanceof Error ? error.message : String(error)}`);
}

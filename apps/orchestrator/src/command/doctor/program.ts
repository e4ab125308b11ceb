import type { Command } from "commander";
import { withReportOptions, type ReportFlags } from "../shared/report.js";

export function defineDoctor(program: Command): void {
  const command = program
    .command("doctor")
    .description("describe this installation and test it")
    .option("--build", "first compile the native addon, with $CC or cc");
  withReportOptions(command).action(async (flags: ReportFlags & { build?: boolean }) => {
    if (flags.build) await (await import("./build-addon.js")).buildAddon();
    await (await import("./run.js")).runDoctor(flags);
  });
}

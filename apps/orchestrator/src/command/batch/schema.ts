// The shape of a batch file. docs/batch.schema.json is this schema, as `publishedSchema` gives it.
import type { Option } from "commander";
import { z } from "zod";
import { ENGINE_COMMANDS } from "../engine/flags.js";
import { namesFile, optionsOf, type CommandName } from "./commands.js";

const scalar = z.union([z.string(), z.number()]);
const anyValue = z
  .union(
    [scalar, z.array(scalar), z.record(z.string(), scalar)],
    "expected a number or a text, or a list or mapping of them",
  )
  .meta({ id: "value" });
const path = z.string().min(1);
const frame = z.int().min(1);

const frames = z
  .union(
    [
      z.literal("all"),
      z.array(frame).min(1),
      z.strictObject({ from: frame.optional(), to: frame.optional(), step: frame.optional() }),
    ],
    "expected all, a list of frames from 1, or from, to and step",
  )
  .describe("the frames of a trajectory, from 1: a run for each");

export type Value = z.infer<typeof anyValue> | boolean;

export interface Entry {
  readonly command: CommandName;
  readonly input: string | readonly string[];
  readonly frames?: z.infer<typeof frames>;
  readonly options?: Readonly<Record<string, Value>>;
  readonly sweep?: Readonly<Record<string, readonly Value[]>>;
}

function valueOf(option: Option): z.ZodType {
  if (option.isBoolean()) return z.boolean();
  if (option.argChoices) return z.enum(option.argChoices);
  return namesFile(option) ? path : anyValue;
}

function entryOf(command: CommandName): z.ZodObject {
  const options = optionsOf(command);
  const each = (schemaOf: (option: Option) => z.ZodType): z.ZodType =>
    z
      .strictObject(Object.fromEntries(options.map((option) => [option.name(), schemaOf(option).optional()])))
      .optional();
  return z.strictObject({
    command: z.literal(command),
    input: z
      .union([path, z.array(path).min(1)], "expected a file or a pattern, or a list of them")
      .describe("files or patterns: a run for each file"),
    ...(command === "sum" && { frames: frames.optional() }),
    options: each((option) => valueOf(option).describe(option.description)),
    sweep: each((option) => z.array(valueOf(option)).min(1)).describe(
      "lists of values: a run for each combination",
    ),
  });
}

export function batchSchema(): z.ZodType {
  const [first, ...others] = ENGINE_COMMANDS.map(entryOf);
  return z
    .array(
      z.discriminatedUnion(
        "command",
        [first, ...others],
        `expected a command, one of ${ENGINE_COMMANDS.join(", ")}`,
      ),
    )
    .min(1);
}

export function publishedSchema(): object {
  return { title: "Farfield batch file", ...z.toJSONSchema(batchSchema(), { target: "draft-7" }) };
}

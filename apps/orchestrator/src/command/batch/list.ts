import { FarfieldError } from "@farfield/core";
import { readText } from "@farfield/formats";
import { invalidFile, quote } from "@farfield/formats/text";
import { isNode, LineCounter, parseDocument, type Document } from "yaml";
import type { z } from "zod";
import { batchSchema, type Entry } from "./schema.js";

const MOST_BYTES = 2 ** 22;
const MOST_PROBLEMS = 20;

export interface PlacedEntry extends Entry {
  /** The file and line, for messages. */
  readonly place: string;
}

/** All the problems at once, so that a list is mended in one go. */
export function refusalOf(problems: readonly string[]): FarfieldError {
  const distinct = [...new Set(problems)];
  const more = distinct.length > MOST_PROBLEMS ? [`and ${distinct.length - MOST_PROBLEMS} more`] : [];
  return new FarfieldError("INVALID_FILE", [...distinct.slice(0, MOST_PROBLEMS), ...more].join("\n"));
}

/** Where a part begins, or the nearest one around it that the text has. */
function offsetOf(document: Document, path: readonly PropertyKey[]): number {
  const node: unknown = document.getIn(path, true);
  if (isNode(node) && node.range) return node.range[0];
  return path.length > 0 ? offsetOf(document, path.slice(0, -1)) : 0;
}

const QUOTES = 'Put quotes around a name that starts with * or has braces, as in "*.pqr" or "{stem}.csv"';
const KEYS_OF_ENTRY = "expected command, input, options, sweep or, for a sum, frames";
const KEYS_OF_OPTIONS =
  "expected long options without their dashes. Those such as --threads and --redis go to farfield batch itself";

function describeIssue({ code, path, message }: z.core.$ZodIssue, found: unknown): string {
  if (path.length === 0) return "expected a list of one or more entries, each with a command and an input";
  const [entry, ...keys] = path;
  const part = [`entry ${Number(entry) + 1}`, keys.join(".")].filter(Boolean).join(", ");
  if (code === "unrecognized_keys" && keys[0] !== "frames")
    return `${part}: ${message}; ${keys.length === 0 ? KEYS_OF_ENTRY : KEYS_OF_OPTIONS}`;
  return `${part}: ${typeof found === "string" ? `found ${quote(found)}; ` : ""}${message}`;
}

/** Tabs and no-break spaces cannot be seen, and the parser's message does not name them. */
function describeSyntax(text: string, line: number, message: string): string {
  const found = text.split("\n").at(line - 1) ?? "";
  const hints = [
    /^ *\t/m.test(text) && "Indent with spaces, not tabs",
    found.includes("\u00a0") && "The line has a no-break space",
    /\{[\w-]+\}|[\s[,]\*/.test(found.replace(/"[^"]*"|'[^']*'/g, "")) && QUOTES,
  ];
  return [`is not valid YAML or JSON at ${quote(found.trim())}: ${message}`, ...hints]
    .filter(Boolean)
    .join(". ");
}

/** JSON is YAML too. */
export async function readList(path: string): Promise<PlacedEntry[]> {
  const lineCounter = new LineCounter();
  const text = (await readText(path, MOST_BYTES)).replace(/\r\n?/g, "\n");
  const document = parseDocument(text, { lineCounter, merge: true, prettyErrors: false, logLevel: "silent" });
  const placeAt = (offset: number): string => `${path}, line ${lineCounter.linePos(offset).line}`;
  const [fault] = [...document.errors, ...document.warnings] as Partial<typeof document.errors>;
  if (fault) {
    const { line } = lineCounter.linePos(fault.pos[0]);
    throw invalidFile(placeAt(fault.pos[0]), describeSyntax(text, line, fault.message));
  }

  let given: unknown;
  try {
    given = document.toJS();
  } catch (error) {
    // An alias is unknown, or aliases of aliases would fill the memory.
    const { message } = error as Error;
    throw invalidFile(path, message.startsWith("Unresolved alias") ? `${message}. ${QUOTES}` : message);
  }
  const { data, error } = batchSchema().safeParse(given);
  const placeOf = (keys: readonly PropertyKey[]): string => placeAt(offsetOf(document, keys));
  if (error) {
    const keysOf = (issue: z.core.$ZodIssue): PropertyKey[] =>
      issue.code === "unrecognized_keys" ? [...issue.path, issue.keys[0]] : issue.path;
    const problemOf = (issue: z.core.$ZodIssue): string =>
      `${placeOf(keysOf(issue))}: ${describeIssue(issue, document.getIn(issue.path))}`;
    throw refusalOf(error.issues.map(problemOf));
  }
  return (data as Entry[]).map((entry, k) => ({ ...entry, place: placeOf([k]) }));
}

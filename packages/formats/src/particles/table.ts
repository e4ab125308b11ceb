import { atLine } from "../messages.js";
import type { Layout } from "../table/layout.js";
import { readTable } from "../table/read-table.js";
import { SEMICOLON } from "../text/ascii.js";
import type { Text } from "../text/decode.js";
import { NumberReader } from "../text/number-reader.js";
import { Collector } from "./collector.js";
import { chooseColumns } from "./columns.js";
import { checkFrame } from "./frames.js";
import type { Contents } from "./particles.js";
import type { Request } from "./request.js";
import { meaningOf, plainName } from "./roles.js";

/** Reads particles from CSV, TSV or a table with blanks between its fields. */
export async function readTableParticles(text: Text, request: Request): Promise<Contents> {
  const { path } = text;
  checkFrame(path, request, 1);
  const references = [...(request.columns?.list ?? []), ...(request.columns?.keyed.values() ?? [])];
  const asked = new Set(references.filter((reference) => typeof reference === "string").map(plainName));

  function start({ separator, width, header, numeric, firstRow }: Layout): Collector {
    const place = atLine(path, header?.line ?? firstRow);
    const selection = chooseColumns({ place, width, names: header?.names, numeric }, request);
    return new Collector(path, request, selection, new NumberReader(path, separator === SEMICOLON));
  }

  const knows = (name: string): boolean => meaningOf(name) !== undefined || asked.has(plainName(name));
  const { reader, notes } = await readTable(text, { knows, start });
  return reader.finish(notes);
}

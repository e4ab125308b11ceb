import { atLine } from "../messages.js";
import type { Layout } from "../table/layout.js";
import { readTable } from "../table/read-table.js";
import type { Text } from "../text/decode.js";
import type { NumberReader } from "../text/number-reader.js";
import { plainName } from "../text/plain-name.js";
import { Collector } from "./collector.js";
import { chooseColumns } from "./columns/choose-columns.js";
import { checkFrame } from "./frames.js";
import type { Contents } from "./particles.js";
import type { Request } from "./request.js";
import { meaningOf } from "./columns/roles.js";

/** Reads particles from CSV, TSV or a table with blanks between its fields. */
export async function readTableParticles(text: Text, request: Request): Promise<Contents> {
  const { path } = text;
  checkFrame(path, request, 1);
  const references = [...(request.columns?.list ?? []), ...(request.columns?.keyed.values() ?? [])];
  const asked = new Set(references.filter((reference) => typeof reference === "string").map(plainName));

  function start({ width, header, numeric, firstRow }: Layout, numbers: NumberReader): Collector {
    const place = atLine(path, header?.line ?? firstRow);
    const selection = chooseColumns({ place, width, names: header?.names, numeric }, request);
    return new Collector(path, request, selection, numbers);
  }

  const knows = (name: string): boolean => meaningOf(name) !== undefined || asked.has(plainName(name));
  const { reader, notes } = await readTable(text, { knows, start });
  return reader.finish(notes);
}

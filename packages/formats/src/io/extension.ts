import { extname } from "node:path";

/** What a file's name says of it: "a.CSV.gz" has the extension ".csv" and is gzipped. */
export function extensionOf(path: string): { extension: string; gzipped: boolean } {
  const name = path.toLowerCase();
  const gzipped = name.endsWith(".gz");
  return { extension: extname(gzipped ? name.slice(0, -3) : name), gzipped };
}

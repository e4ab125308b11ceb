import { readAll, withInput } from "../io/input.js";
import { decodeText } from "./decode.js";

/** A whole document, such as JSON or YAML. It may be gzipped, and in UTF-8 or UTF-16. */
export function readText(path: string, mostBytes: number): Promise<string> {
  return withInput(path, async (input) => {
    const bytes = await readAll(await decodeText(path, input), "its kind", mostBytes);
    return new TextDecoder().decode(bytes);
  });
}

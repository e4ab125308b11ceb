import { openInput } from "../io/input.js";
import { tooLarge } from "../messages.js";
import { decodeText } from "./decode.js";

/** A whole document, such as JSON or YAML. It may be gzipped, and in UTF-8 or UTF-16. */
export async function readText(path: string, mostBytes: number): Promise<string> {
  const input = await openInput(path);
  try {
    const chunks: Buffer[] = [];
    let length = 0;
    for await (const chunk of (await decodeText(path, input)).all) {
      length += chunk.length;
      if (length > mostBytes)
        throw tooLarge(path, `is longer than ${mostBytes} bytes, the limit for its kind`);
      chunks.push(chunk);
    }
    return new TextDecoder().decode(Buffer.concat(chunks));
  } finally {
    input.close();
  }
}

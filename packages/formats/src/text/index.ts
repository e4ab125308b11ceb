// What the command's options and messages share with the readers. It loads no reader.
export { counted, invalidFile, quote } from "../messages.js";
export { parseComplex, toNumber } from "./to-number.js";

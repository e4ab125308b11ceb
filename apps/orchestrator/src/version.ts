import { createRequire } from "node:module";

export const { version } = createRequire(import.meta.url)("#manifest") as { version: string };

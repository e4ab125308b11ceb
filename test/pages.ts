// The Markdown files, parsed.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { parsers } from "prettier/plugins/markdown";
import { root } from "./support.js";

const inFolder = (folder) => readdirSync(join(root, folder)).map((name) => join(folder, name));
export const docs = inFolder("docs").filter((path) => path.endsWith(".md"));
export const readmes = [...inFolder("packages"), ...inFolder("apps")]
  .map((folder) => join(folder, "README.md"))
  .filter((path) => existsSync(join(root, path)));

export const flatten = (node) => [node, ...(node.children ?? []).flatMap(flatten)];

/** All the nodes of each file, by its path from the root. */
export const pages = new Map();
for (const path of ["README.md", ...readmes, ...docs]) {
  pages.set(path, flatten(await parsers.markdown.parse(readFileSync(join(root, path), "utf8"), {})));
}

export const nodesOf = (path, ...types) => pages.get(path).filter(({ type }) => types.includes(type));

/** The lines that an example says it prints: the comment after each `console.log`. */
export const promisedBy = (code) =>
  [...code.matchAll(/console\.log.*; \/\/ (.*)$/gm)].map(([, line]) => line);

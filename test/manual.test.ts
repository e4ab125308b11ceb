// The Markdown files lead where they say, and their commands are ones that the program takes.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { createProgram } from "../apps/orchestrator/src/command/program.js";
import { docs, flatten, nodesOf, pages } from "./pages.js";
import { root } from "./support.js";

/** As GitHub names them: a heading that repeats gets a number. */
function anchorsOf(path) {
  const slugs = nodesOf(path, "heading").map((heading) =>
    flatten(heading)
      .map(({ value = "" }) => value.toLowerCase())
      .join("")
      .replaceAll(/[^\p{L}\p{N}_ -]/gu, "")
      .replaceAll(" ", "-"),
  );
  return slugs.map((slug, k) => {
    const earlier = slugs.slice(0, k).filter((other) => other === slug).length;
    return earlier === 0 ? slug : `${slug}-${earlier}`;
  });
}

function linksOf(path) {
  const urls = nodesOf(path, "link", "image", "definition").map(({ url }) => url);
  return urls
    .filter((url) => !URL.canParse(url))
    .map((url) => {
      const [file, anchor] = url.split("#");
      return { path, url, anchor, target: file === "" ? path : join(dirname(path), file) };
    });
}

const resolves = ({ target, anchor }) =>
  existsSync(join(root, target)) && (!anchor || (pages.has(target) && anchorsOf(target).includes(anchor)));

/** The arguments of each line that calls the command, without comments and quotation marks. */
function commandLinesOf(path) {
  const lines = nodesOf(path, "code").flatMap(({ value }) => value.replaceAll("\\\n", " ").split("\n"));
  return lines.flatMap((line) => {
    const call = /^(?:\w+=\S* +)*(?:(?:npx )?farfield|npm start --) ([^#|&>]*)/.exec(line);
    return call ? [call[1].replaceAll(/["']/g, "").trim()] : [];
  });
}

/** Why the program would refuse these words, if it would. It runs no action. */
function faultOf(command, words) {
  if (command.commands.length > 0) {
    const chosen = command.commands.find((other) => other.name() === words[0]);
    return chosen ? faultOf(chosen, words.slice(1)) : `unknown command ${words[0]}`;
  }
  command.configureOutput({ writeErr() {} });
  try {
    const { operands, unknown } = command.parseOptions(words);
    if (unknown.length > 0) return `unknown option ${unknown[0]}`;
    command.registeredArguments.forEach((argument, k) => argument.parseArg?.(operands[k]));
    return undefined;
  } catch (error) {
    return error.message;
  }
}

const faultIn = (line) => faultOf(createProgram(), line.split(/ +/));

test("every relative link and anchor resolves", () => {
  const links = [...pages.keys()].flatMap(linksOf);
  expect(links.filter(({ anchor }) => anchor).length).toBeGreaterThan(20);
  expect(links.filter((link) => !resolves(link)).map(({ path, url }) => `${path}: ${url}`)).toEqual([]);
  expect(resolves({ target: "README.md", anchor: "absent" })).toBe(false);
});

const quotedIn = (path) => nodesOf(path, "inlineCode").map(({ value }) => value);

test("every source path that a page quotes exists", () => {
  const quoted = [...pages.keys()].flatMap(quotedIn).filter((text) => /^[\w/]+\/src\/[\w./-]+$/.test(text));
  const exists = (path) => [".", "packages"].some((folder) => existsSync(join(root, folder, path)));
  expect(quoted.length).toBeGreaterThan(15);
  expect(quoted.filter((path) => !exists(path))).toEqual([]);
});

test("every name in the table of papers is in the public interface", () => {
  const folder = join(root, "docs/interface");
  const words = readdirSync(folder).flatMap((file) => readFileSync(join(folder, file), "utf8").split(/\W+/));
  const names = quotedIn("docs/papers.md").filter((text) => /^\w+$/.test(text));
  expect(names.length).toBeGreaterThan(100);
  expect(names.filter((name) => !words.includes(name))).toEqual([]);
});

test("the README lists every page", () => {
  const listed = linksOf("README.md").map(({ target }) => target);
  expect(docs.filter((path) => !listed.includes(path))).toEqual([]);
});

test("every command in a code block has options and values that the program takes", () => {
  const lines = [...pages.keys()].flatMap((path) => commandLinesOf(path).map((line) => ({ path, line })));
  expect(lines.length).toBeGreaterThan(30);
  const checked = lines.map((found) => ({ ...found, fault: faultIn(found.line) }));
  expect(checked.filter(({ fault }) => fault)).toEqual([]);
});

test.each([
  ["summ a.csv", /unknown command/],
  ["wavelet denoise a.csv --epsilon 1", /unknown option/],
  ["sum a.csv --kernel gravity", /Allowed choices/],
  ["generate torus -o a.csv", /Allowed choices/],
])("farfield %s would not pass", (line, fault) => {
  expect(faultIn(line)).toMatch(fault);
});

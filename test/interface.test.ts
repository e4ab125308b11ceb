// The public interface beside its snapshot in docs/interface. After a change that is meant, `npm run interface` writes
// it anew. A line that it then removes or alters may break somebody's program.
import { readdirSync } from "node:fs";
import { join } from "node:path";
import ts from "typescript";
import { expect, test } from "vitest";
import { Interruption } from "../apps/orchestrator/src/command/shared/interruption.js";
import { createProgram } from "../apps/orchestrator/src/command/program.js";
import { root } from "./support.js";

const entries = readdirSync(join(root, "exports")).flatMap((file) => /^(.*)\.d\.ts$/.exec(file)?.[1] ?? []);
const pathOf = (entry) => join(root, "exports", `${entry}.d.ts`);
const program = ts.createProgram(entries.map(pathOf), {
  module: ts.ModuleKind.NodeNext,
  noLib: true,
  types: [],
});
const checker = program.getTypeChecker();
const printer = ts.createPrinter({ removeComments: true });

const originOf = (symbol) =>
  symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
const isTopLevel = (node) => ts.isSourceFile(node.parent) || ts.isVariableDeclaration(node);

/** A member with this tag is there for sibling packages, and is no part of the promise. */
const isInternal = (node) => ts.getJSDocTags(node).some(({ tagName }) => tagName.text === "internal");

function publicPartOf(node) {
  if (!ts.isInterfaceDeclaration(node)) return node;
  const { modifiers, name, typeParameters, heritageClauses, members } = node;
  const kept = members.filter((member) => !isInternal(member));
  return ts.factory.updateInterfaceDeclaration(node, modifiers, name, typeParameters, heritageClauses, kept);
}

function textOf(symbol) {
  return symbol.declarations
    .map((node) => printer.printNode(ts.EmitHint.Unspecified, publicPartOf(node), node.getSourceFile()))
    .join("\n")
    .replace(/^(export )?(declare )?/gm, "")
    .replace(/^ *(#private|private .*);\n/gm, "");
}

/** Adds the declarations that a node names, and those that they name. */
function addNamed(node, found) {
  if (ts.isTypeElement(node) && isInternal(node)) return;
  const symbol = ts.isIdentifier(node) && checker.getSymbolAtLocation(node);
  const named = symbol && originOf(symbol);
  if (named?.declarations?.every(isTopLevel) && !found.has(named)) {
    found.add(named);
    named.declarations.forEach((declaration) => addNamed(declaration, found));
  }
  ts.forEachChild(node, (child) => addNamed(child, found));
}

function describeEntry(entry) {
  const exported = checker.getExportsOfModule(
    checker.getSymbolAtLocation(program.getSourceFile(pathOf(entry))),
  );
  const own = new Set(exported.map(originOf));
  const reached = new Set(own);
  for (const symbol of own) symbol.declarations.forEach((declaration) => addNamed(declaration, reached));
  const ofExports = exported.map((symbol) => [`export ${symbol.name}`, textOf(originOf(symbol))]);
  const ofOthers = [...reached].flatMap((symbol) =>
    own.has(symbol) ? [] : [[`uses ${symbol.name}`, textOf(symbol)]],
  );
  return [...ofExports, ...ofOthers]
    .map(([title, text]) => `// ${title}\n${text}\n`)
    .sort()
    .join("\n");
}

function describeCommand(command, name) {
  const detailsOf = ({ argChoices, defaultValue, envVar, mandatory }) => [
    argChoices?.join("|"),
    defaultValue !== undefined && `default ${defaultValue}`,
    envVar && `or $${envVar}`,
    mandatory && "required",
  ];
  const parts = [
    ...command.registeredArguments.map((one) => [
      one.required ? `<${one.name()}>` : `[${one.name()}]`,
      ...detailsOf(one),
    ]),
    ...command.options.map((one) => [one.flags, ...detailsOf(one)]),
  ];
  const own = [name, ...parts.map((words) => `  ${words.filter(Boolean).join("  ")}`), ""].join("\n");
  return [own, ...command.commands.map((child) => describeCommand(child, `${name} ${child.name()}`))].join(
    "\n",
  );
}

test.each(entries)("the exports of %s are as in the snapshot", async (entry) => {
  expect(describeEntry(entry)).toContain("// export ");
  await expect(describeEntry(entry)).toMatchFileSnapshot(`../docs/interface/${entry}.txt`);
});

test("the commands and their options are as in the snapshot", async () => {
  const text = describeCommand(createProgram(new Interruption()), "farfield");
  await expect(text).toMatchFileSnapshot("../docs/interface/commands.txt");
});

test("no entry of the snapshot has gone", () => {
  const recorded = readdirSync(join(root, "docs/interface")).map((file) => file.replace(/\.txt$/, ""));
  expect(recorded.sort()).toEqual([...entries, "commands"].sort());
});

// The public types, as a program in strict TypeScript meets them.
import { readdirSync } from "node:fs";
import { join } from "node:path";
import ts from "typescript";
import { expect, test } from "vitest";
import { root } from "./support.js";

const entries = readdirSync(join(root, "exports"))
  .filter((file) => file.endsWith(".d.ts"))
  .map((file) => join(root, "exports", file));
const fixture = join(root, "test/fixtures/typed-program.ts");
const program = ts.createProgram([fixture, ...entries], {
  strict: true,
  module: ts.ModuleKind.NodeNext,
  target: ts.ScriptTarget.ES2022,
  types: [],
});
const checker = program.getTypeChecker();

test("a program that uses resident plans and factors is well typed", () => {
  const faults = program.getSemanticDiagnostics(program.getSourceFile(fixture));
  expect(faults.map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, " "))).toEqual([]);
});

/** Adds the types that a caller can take out of a value of this type. */
function addResults(type, found) {
  if (found.has(type) || !(type.flags & ts.TypeFlags.StructuredType)) return;
  found.add(type);
  const parts = type.isUnionOrIntersection() ? [...type.types] : [];
  if (type.objectFlags & ts.ObjectFlags.Reference) parts.push(...checker.getTypeArguments(type));
  if (isOurs(type.symbol)) {
    const members = type.getProperties().filter((member) => !member.getJsDocTags().some(isInternal));
    parts.push(...members.map((member) => checker.getTypeOfSymbol(member)));
    parts.push(...type.getCallSignatures().map((signature) => signature.getReturnType()));
  }
  for (const part of parts) addResults(part, found);
}

const isInternal = ({ name }) => name === "internal";
const isOurs = (symbol) =>
  symbol?.declarations?.every((node) => !program.isSourceFileDefaultLibrary(node.getSourceFile()));

// Otherwise a library that passes a result on could not emit its own declarations.
test("the type of every result can be imported", () => {
  const exported = entries
    .flatMap((entry) => checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(entry))))
    .map((symbol) => checker.getAliasedSymbol(symbol));
  const found = new Set();
  for (const symbol of exported) addResults(checker.getTypeOfSymbol(symbol), found);
  const named = [...found]
    .map(({ symbol }) => symbol)
    .filter((symbol) => isOurs(symbol) && symbol.flags & ts.SymbolFlags.Interface);
  expect(named.length).toBeGreaterThan(50);
  expect(named.filter((symbol) => !exported.includes(symbol)).map(({ name }) => name)).toEqual([]);
});

/** The Python literals that an `.npy` header uses. Tuples and lists are both arrays. */
export type Literal = string | number | boolean | null | Literal[] | Map<Literal, Literal>;

const DEEPEST = 32;
const words = new Map<string, Literal>([
  ["True", true],
  ["False", false],
  ["None", null],
]);
const closers: Partial<Record<string, string>> = { "(": ")", "[": "]", "{": "}" };

function tokenize(text: string): string[] {
  // Python 2 marks long integers with "L" and Unicode strings with "u".
  const token = /\s*(?:u?('(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*")|(\d+)L?|(\w+|\S))/y;
  const tokens: string[] = [];
  for (let match = token.exec(text); match; match = token.exec(text)) {
    const found = match[1] ?? match[2] ?? match[3];
    if (found === "'" || found === '"') throw new SyntaxError("a string is not closed");
    tokens.push(found);
  }
  return tokens;
}

/** Parses without evaluating anything. Throws a `SyntaxError` for what is not a literal. */
export function parseLiteral(text: string): Literal {
  const tokens = tokenize(text);
  let at = 0;

  function expect(token: string): void {
    if (tokens[at++] !== token) throw new SyntaxError(`"${token}" is missing`);
  }

  function items(closer: string, depth: number): Literal {
    const list: Literal[] = [];
    const map = new Map<Literal, Literal>();
    while (tokens[at] !== closer) {
      const item = value(depth + 1);
      if (closer === "}") {
        expect(":");
        map.set(item, value(depth + 1));
      } else {
        list.push(item);
      }
      if (tokens[at] !== closer) expect(",");
    }
    at++;
    return closer === "}" ? map : list;
  }

  function value(depth: number): Literal {
    if (depth > DEEPEST) throw new SyntaxError("it is nested too deeply");
    if (at >= tokens.length) throw new SyntaxError("it ends early");
    const token = tokens[at++];
    const closer = token.length === 1 ? closers[token] : undefined;
    if (closer) return items(closer, depth);
    if (/^['"]/.test(token)) return token.slice(1, -1).replace(/\\(['"\\])/g, "$1");
    if (/^\d+$/.test(token)) return Number(token);
    const word = words.get(token);
    if (word === undefined) throw new SyntaxError("it holds something other than a literal");
    return word;
  }

  const result = value(0);
  if (at < tokens.length) throw new SyntaxError("text follows its end");
  return result;
}

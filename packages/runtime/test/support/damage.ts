import fc from "fast-check";

const oddValue = fc.oneof(
  fc.constantFrom(undefined, null, true, -1, 0, 1, 2, 0.5, 2 ** 32 + 1, 1e15, 1e300, "__proto__", "../a"),
  fc.jsonValue({ maxDepth: 2 }),
);

function pathsOf(value) {
  const entries = typeof value === "object" && value !== null ? Object.entries(value) : [];
  return [[], ...entries.flatMap(([key, part]) => pathsOf(part).map((path) => [key, ...path]))];
}

function replaced(value, [key, ...rest], part) {
  if (key === undefined) return part;
  return Object.assign(Array.isArray(value) ? [...value] : { ...value }, {
    [key]: replaced(value[key], rest, part),
  });
}

/** The value with any one of its parts replaced. */
export const damaged = (value) =>
  fc.tuple(fc.constantFrom(...pathsOf(value)), oddValue).map(([path, part]) => replaced(value, path, part));

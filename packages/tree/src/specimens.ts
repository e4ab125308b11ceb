// V8 forgets the shape of a class once no instance is left, and with it all the code that it compiled for that
// shape, so every sum would compile the tree's code again. One small instance of each class prevents that.
import { createContext } from "@farfield/core/internal";
import { NearLists } from "./lists.js";
import { Merger } from "./merged-lists.js";
import { findNeighbours } from "./neighbours.js";
import { Splitter } from "./splitter.js";

const context = createContext();
const splitter = new Splitter(
  new Float64Array(0),
  { root: { center: [0.5], size: 1.5 }, leafSize: 1 },
  context,
);
splitter.visit(0);
const tree = splitter.finish(context.allocate);
const neighbours = findNeighbours(tree);
const roles = { isSource: tree.isLeaf, isTarget: tree.isLeaf };

export const specimens: readonly object[] = [
  splitter,
  new NearLists(tree, neighbours),
  new Merger(tree, neighbours, roles),
];

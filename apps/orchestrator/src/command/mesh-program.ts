// The options of the commands on meshes. They stay apart from the actions, so that a run loads only what it uses.
import { Option } from "commander";
import { parseInteger } from "./parse.js";

export function refineOption(): Option {
  return new Option("--refine <times>", "cut each triangle into four, so many times (default: 0)").argParser(
    parseInteger(0),
  );
}

export {
  evaluate,
  expand,
  translate,
  type ExpandOptions,
  type Expansion,
  type TranslateOptions,
} from "./single/expansion.js";

/** `npm run reproduce`: each paper's accuracy figures beside ours. A mismatch gives exit status 1. */
import { Command, Option } from "commander";
import { formatTable } from "../bench/harness/table.js";
import { greengard1987Applications, kapurRokhlin1994Equation } from "./equations/boundary-applications.js";
import { gridSides, hoYing2016 } from "./equations/ho-ying-2016.js";
import { martinssonTygert2013Equations } from "./equations/martinsson-tygert-2013-equations.js";
import { oneil2017 } from "./equations/oneil-2017.js";
import type { Comparison, Paper } from "./figure.js";
import { beatsonGreengard1997Gauss } from "./multipole/beatson-greengard-1997-gauss.js";
import { beatsonGreengard1997 } from "./multipole/beatson-greengard-1997.js";
import { carrierGreengardRokhlin1988 } from "./multipole/carrier-greengard-rokhlin-1988.js";
import { chengGreengardRokhlin1999 } from "./multipole/cheng-greengard-rokhlin-1999.js";
import {
  coifmanRokhlinWandzura1993,
  coifmanRokhlinWandzura1994,
  rokhlin1992,
} from "./multipole/diagonal-forms.js";
import { greengard1987Lattice } from "./multipole/greengard-1987-lattice.js";
import { greengardRokhlin1988 } from "./multipole/greengard-rokhlin-1988.js";
import { martinssonRokhlin2007 } from "./multipole/martinsson-rokhlin-2007.js";
import { martinssonTygert2013 } from "./multipole/martinsson-tygert-2013.js";
import { schmidtLee1991 } from "./multipole/schmidt-lee-1991.js";
import { beatsonGreengard1997Treecodes, chengGreengardRokhlin1999Treecodes } from "./multipole/treecodes.js";
import { averbuch2008 } from "./multiscale/averbuch-2008.js";
import { beylkin1994 } from "./multiscale/beylkin-1994.js";
import { beylkinBrewsterGilbert1998 } from "./multiscale/beylkin-brewster-gilbert-1998.js";
import { beylkinKeiserVozovoi1998 } from "./multiscale/beylkin-keiser-vozovoi-1998.js";
import { brewsterBeylkin1995 } from "./multiscale/brewster-beylkin-1995.js";
import { cramer1996Summation } from "./multiscale/cramer-1996-summation.js";
import { kapurRokhlin1994 } from "./quadrature/kapur-rokhlin-1994.js";
import { maRokhlinWandzura1993 } from "./quadrature/ma-rokhlin-wandzura-1993.js";
import { matviyenko } from "./quadrature/matviyenko.js";
import { alpert1990 } from "./wavelets/alpert-1990.js";
import { beylkin1992 } from "./wavelets/beylkin-1992.js";
import { candela1991 } from "./wavelets/candela-1991.js";
import { cramer1996Regularization } from "./wavelets/cramer-1996-regularization.js";
import { beylkin1992Filters, cramer1996Splines } from "./wavelets/filters.js";
import { rokhlinCoifmanWickerhauser1994 } from "./wavelets/rokhlin-coifman-wickerhauser-1994.js";

const papers: readonly Paper[] = [
  beatsonGreengard1997,
  carrierGreengardRokhlin1988,
  beatsonGreengard1997Gauss,
  beatsonGreengard1997Treecodes,
  chengGreengardRokhlin1999,
  chengGreengardRokhlin1999Treecodes,
  greengard1987Lattice,
  greengard1987Applications,
  schmidtLee1991,
  greengardRokhlin1988,
  martinssonRokhlin2007,
  martinssonTygert2013Equations,
  martinssonTygert2013,
  rokhlin1992,
  coifmanRokhlinWandzura1993,
  coifmanRokhlinWandzura1994,
  oneil2017,
  matviyenko,
  hoYing2016,
  beylkin1992,
  beylkin1994,
  averbuch2008,
  cramer1996Summation,
  cramer1996Regularization,
  maRokhlinWandzura1993,
  kapurRokhlin1994,
  kapurRokhlin1994Equation,
  beylkin1992Filters,
  candela1991,
  brewsterBeylkin1995,
  beylkinBrewsterGilbert1998,
  beylkinKeiserVozovoi1998,
  cramer1996Splines,
  alpert1990,
  rokhlinCoifmanWickerhauser1994,
];

const titleOf = ({ name, part }: Paper): string => (part === undefined ? name : `${name}, ${part}`);

function formatPaper(paper: Paper, comparisons: readonly Comparison[]): string {
  const show = (value: number): string => (Number.isInteger(value) ? String(value) : value.toExponential(2));
  const rows = comparisons.map((row) => ({
    ...row,
    expected: show(row.expected),
    measured: show(row.measured),
  }));
  return [
    formatTable({ title: `## ${titleOf(paper)}`, rows }),
    ...paper.notes.map((note) => `- ${note}`),
    "",
  ].join("\n");
}

const program = new Command("npm run reproduce --")
  .description(
    "Recomputes the papers' accuracy figures. A deterministic value must match to its printed digits, and any other error must be at most ten times the printed one.",
  )
  .argument("[paper]", "only the papers with this in their authors, year or subject", "")
  .addOption(
    new Option("--sides <side...>", "the grids of Ho and Ying to run (default: 31 1023)").choices(gridSides),
  )
  .option("--json", "print an array of {paper, figure, expected, measured, ok}")
  .parse();
const { json, sides } = program.opts<{ json?: boolean; sides?: string[] }>();
const wanted = program.args.at(0) ?? "";

const chosen = papers.filter((paper) => titleOf(paper).toLowerCase().includes(wanted.toLowerCase()));
if (chosen.length === 0) {
  program.error(`error: no paper matches "${wanted}"; expected one of ${papers.map(titleOf).join("; ")}`, {
    exitCode: 2,
  });
}

const results = chosen.flatMap((paper) => {
  const comparisons = [...paper.compare({ sides: sides?.map(Number) })];
  if (!json) console.log(formatPaper(paper, comparisons));
  return comparisons.map((comparison) => ({ paper: paper.name, ...comparison }));
});
const matched = results.filter(({ ok }) => ok).length;
console.log(json ? JSON.stringify(results) : `${matched} of ${results.length} figures match.`);
if (matched < results.length) process.exitCode = 1;

// One round as a graph of tasks: each part merges its cells, and then skeletonizes its groups.
import { call, supply, type Call, type Ref } from "@farfield/core/internal";
import type { Rules } from "../compression/workshop.js";
import type { Element } from "./elements.js";
import { forestOf, type Ascent } from "./forests.js";
import type { Parts } from "./parts.js";
import type { Reduction } from "./project.js";
import type { Routes } from "./routes.js";
import type { Compression } from "./skeleton.js";
import { mergeCells, skeletonizeGroups, type Made } from "./tasks.js";

/** What a round leaves for one part of the next. */
export interface Legacy {
  readonly elements: readonly Ref<readonly Element[]>[];
  readonly reductions: readonly Ref<readonly Reduction[]>[];
}

export interface Round extends Compression {
  readonly rules: Rules;
  readonly ascent: Ascent;
  readonly parts: Parts;
  readonly nextParts: Parts;
  readonly routes: Routes;
  /** The fraction of the job's work. */
  readonly share: number;
}

export interface RoundCalls {
  readonly merges: readonly Call<Made>[];
  readonly skeletonizations: readonly Call<Made>[];
  readonly legacies: readonly Legacy[];
}

export function callRound(round: Round, legacies: readonly Legacy[]): RoundCalls {
  const { rules, accuracy, isFace, ascent, parts, nextParts, routes } = round;
  const share = round.share / parts.roots.length;
  const leave = nextParts.depth !== parts.depth;
  const weights = round.weights && supply(() => round.weights);

  const merges = parts.roots.map((root, part) => {
    const { elements = [], reductions = [] } = legacies.at(part) ?? {};
    const forest = supply(() => forestOf(ascent, root));
    const requests = routes.panels.sentBy(part);
    return call(mergeCells, { rules, forest, elements, reductions, requests }, 0.7 * share);
  });

  const skeletonizations = merges.map((merge, part) => {
    const work = {
      groups: routes.groups[part],
      elements: merge.output("elements"),
      panels: routes.panels.sentTo(part).map(([sender, k]) => merges[sender].item("panels", k)),
      audiences: routes.reductions.sentBy(part),
    };
    return call(skeletonizeGroups, { rules, accuracy, isFace, weights, leave, ...work }, 0.3 * share);
  });

  const legacyOf = (heir: number): Legacy => ({
    elements: skeletonizations
      .filter((_, part) => nextParts.of(parts.roots[part]) === heir)
      .map((one) => one.output(leave ? "leaving" : "staying")),
    reductions: routes.reductions
      .sentTo(heir)
      .map(([sender, k]) => skeletonizations[sender].item("reductions", k)),
  });
  return { merges, skeletonizations, legacies: nextParts.roots.map((_, heir) => legacyOf(heir)) };
}

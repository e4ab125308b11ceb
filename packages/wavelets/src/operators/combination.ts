import { checkNumber, invalidArgument } from "@farfield/core/internal";
import { addScaled } from "@farfield/linalg/internal";
import { allocate } from "../memory.js";
import { combineBlocks, type Block, type Telescope } from "./non-standard/block.js";
import { compositeOperator, type Composition } from "./composite.js";
import { fromTelescope, isNonStandard } from "./non-standard/non-standard-form.js";
import {
  checkOperator,
  checkSameBasis,
  thresholdOf,
  type Operator,
  type StandardForm,
  type ThresholdOptions,
} from "./operator.js";
import { thresholdedSum } from "./standard/sparse.js";
import { standardForm } from "./standard/standard-form.js";

type Terms = readonly (readonly [factor: number, operator: Operator])[];

function checkTerms(terms: Terms): void {
  const isList: boolean = Array.isArray(terms);
  const isPair = (term: unknown): boolean => Array.isArray(term) && term.length === 2;
  if (!(isList && terms.length > 0 && terms.every(isPair))) {
    throw invalidArgument("terms", terms, "one or more pairs [factor, operator]");
  }
  const { basis } = checkOperator("terms[0][1]", terms[0][1]);
  terms.forEach(([factor, operator], k) => {
    checkNumber(`terms[${k}][0]`, factor);
    checkSameBasis(`terms[${k}][1]`, operator, basis);
  });
}

function combineTelescopes(factors: number[], telescopes: Telescope[], threshold: number): Telescope {
  const sumOf = (pick: (telescope: Telescope) => Block): Block =>
    combineBlocks(factors, telescopes.map(pick), threshold);
  return {
    scales: telescopes[0].scales.map((_, k) => ({
      alpha: sumOf(({ scales }) => scales[k].alpha),
      beta: sumOf(({ scales }) => scales[k].beta),
      gamma: sumOf(({ scales }) => scales[k].gamma),
    })),
    coarsest: sumOf(({ coarsest }) => coarsest),
    eps: Math.max(...telescopes.map(({ eps }) => eps)),
  };
}

function standardSum(terms: Terms, threshold: number): StandardForm {
  const matrices = terms.map(([factor, operator]) => [factor, operator.toStandardForm().matrix] as const);
  return standardForm(terms[0][1].basis, thresholdedSum(matrices, threshold));
}

function termByTerm(terms: Terms): Composition {
  return {
    entryCount: terms.reduce((count, [, operator]) => count + operator.entryCount, 0),
    apply(x) {
      const sum = allocate(x.length);
      for (const [factor, operator] of terms) addScaled(sum, factor, operator.apply(x));
      return sum;
    },
    transpose: () => termByTerm(terms.map(([factor, operator]) => [factor, operator.transpose()])),
    standardize: (threshold) => standardSum(terms, threshold),
  };
}

/**
 * Σ factor · operator, over operators with one basis. Terms that are all in non-standard form, or all in standard form,
 * merge into one. Others are applied one by one, unless a threshold asks for their standard form.
 */
export function linearCombination(terms: Terms, options?: ThresholdOptions): Operator {
  checkTerms(terms);
  const threshold = thresholdOf(options);
  const operators = terms.map(([, operator]) => operator);
  if (operators.every(isNonStandard)) {
    const factors = terms.map(([factor]) => factor);
    const telescopes = operators.map(({ telescope }) => telescope);
    return fromTelescope(operators[0].basis, combineTelescopes(factors, telescopes, threshold));
  }
  if (threshold > 0 || operators.every((operator) => "matrix" in operator))
    return standardSum(terms, threshold);
  // The caller may change its list later.
  const copied: Terms = terms.map(([factor, operator]) => [factor, operator]);
  return compositeOperator(operators[0].basis, termByTerm(copied));
}

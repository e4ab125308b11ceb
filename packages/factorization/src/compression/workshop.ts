// What HIF and recursive skeletonization both work with. This folder holds the steps that they share.
import type { TaskContext } from "@farfield/core/internal";
import { adviseHugePages, createWorkspace, type Form, type Workspace } from "@farfield/linalg/internal";
import { mirrorOf, type Algebra } from "../factor/algebra.js";
import { BlockWriter } from "../factor/blocks.js";
import { Numbering } from "../numbering.js";

/** What every task knows of the problem. */
export interface Rules extends Algebra {
  readonly size: number;
  /** How to eliminate. A task turns from Cholesky to LDLᵀ at the first pivot that is not positive. */
  readonly pivoting: "cholesky" | "ldl" | "lu";
  /** Whether the caller allows that turn for a matrix that is not definite. */
  readonly fallsBack: boolean;
}

/** The tools of one task. */
export interface Workshop {
  readonly rules: Rules;
  readonly general: boolean;
  readonly hermitian: boolean;
  /** The star of M* in formulas: the adjoint for a Hermitian matrix, and otherwise the transpose. */
  readonly star: Form;
  readonly complex: boolean;
  pivoting: Rules["pivoting"];
  /** The unknown at which Cholesky failed, or -1. */
  notPositive: number;
  readonly workspace: Workspace;
  readonly numbering: Numbering;
  readonly writer: BlockWriter;
}

/** Doubles. How much a task will write is not known, but what it never touches costs nothing. */
const FIRST_CHUNK = 2 ** 20;

export function openWorkshop(rules: Rules, context: TaskContext): Workshop {
  const { complex, symmetry, size, pivoting } = rules;
  const hermitian = symmetry === "hermitian";
  return {
    rules,
    general: symmetry === "general",
    hermitian,
    star: mirrorOf(rules),
    complex,
    pivoting,
    notPositive: -1,
    workspace: createWorkspace(complex, (name, length) => adviseHugePages(context.scratch(name, length))),
    numbering: new Numbering(size, context),
    writer: new BlockWriter(rules, context.allocate, FIRST_CHUNK),
  };
}

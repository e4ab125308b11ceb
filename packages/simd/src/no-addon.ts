// Stands in for addon.ts outside Node, by the "#addon" import condition.

export function loadAddon(): { readonly sets: Record<string, unknown>; readonly problem?: string } {
  return { sets: {}, problem: "native code runs only under Node" };
}

export function requestedInstructionSet(): string | undefined {
  return undefined;
}

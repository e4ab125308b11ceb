/** A name without its case, punctuation or unit: "Pos_X (nm)" and "pos.x/Å" give "posx", "pos[0]" gives "pos0". */
export function plainName(name: string): string {
  return name
    .toLowerCase()
    .replace(/\[(\d+)\]/g, "$1")
    .replace(/(?<=.)[([/].*/s, "")
    .replace(/[^\p{L}\p{N}]/gu, "");
}

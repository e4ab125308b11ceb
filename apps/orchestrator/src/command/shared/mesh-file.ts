// A user's mesh, for the commands that solve on one.
import { refineMesh, repairMesh, type MeshRepairs, type Surface } from "@farfield/boundary";
import { readMesh } from "@farfield/formats/meshes";
import { counted } from "../../words.js";
import { blamingFile } from "./errors.js";
import { note, warn, type ReportFlags } from "./report.js";

export interface LoadedMesh {
  /** Repaired and refined. */
  readonly surface: Surface;
  /** Repaired only. */
  readonly unrefined: Surface;
  readonly repairs: MeshRepairs;
}

function describeRepairs(repairs: MeshRepairs): string {
  const { mergedVertices, emptyTriangles, doubledTriangles, splitTriangles, flippedTriangles } = repairs;
  const deeds = [
    mergedVertices > 0 && `merged ${counted(mergedVertices, "coincident vertex", "coincident vertices")}`,
    emptyTriangles > 0 && `dropped ${counted(emptyTriangles, "empty triangle")}`,
    doubledTriangles > 0 && `dropped ${counted(doubledTriangles, "doubled triangle")}`,
    splitTriangles > 0 && `split ${counted(splitTriangles, "triangle")} at T-junctions`,
    flippedTriangles > 0 && `flipped the orientation of ${counted(flippedTriangles, "triangle")}`,
  ];
  return deeds.filter(Boolean).join(", ");
}

/** Reads, repairs and refines a mesh, and says on standard error what the repairs were. */
export async function loadMesh(
  path: string,
  { refine = 0, quiet }: ReportFlags & { refine?: number },
): Promise<LoadedMesh> {
  const file = await readMesh(path);
  file.notes.forEach(warn);
  const { mesh, repairs } = await blamingFile(path, () => repairMesh(file));
  const deeds = describeRepairs(repairs);
  if (deeds !== "" && !quiet) note(`${path}: ${deeds}`);
  return { surface: refine > 0 ? refineMesh(mesh, refine) : mesh, unrefined: mesh, repairs };
}

/** As in "1,280 triangles, 2 closed bodies and 1 open sheet". */
export function describeMesh({ areas, components }: Surface): string {
  const closed = components.filter((component) => component.closed).length;
  const open = components.length - closed;
  const parts = [
    closed > 0 && counted(closed, "closed body", "closed bodies"),
    open > 0 && counted(open, "open sheet"),
  ];
  return `${counted(areas.length, "triangle")}, ${parts.filter(Boolean).join(" and ")}`;
}

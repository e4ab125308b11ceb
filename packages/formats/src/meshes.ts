// Meshes have an entry of their own, so that a sum does not load their readers.
export type { MeshFile } from "./meshes/builder.js";
export { isMeshPath, readMesh } from "./meshes/read-mesh.js";
export { encodeVtk, isVtkPath, writeVtk, type VtkData } from "./meshes/vtk.js";

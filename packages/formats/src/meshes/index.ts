export { isMeshPath, readMesh } from "./read-mesh.js";
export { encodeVtk, isVtkPath, type VtkData } from "./vtk.js";

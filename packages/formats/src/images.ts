export { encodePng } from "./images/png.js";

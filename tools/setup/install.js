// Runs when the package is installed: builds the addon where the packed binary does not load.
// It never fails the install, since everything also works on the JavaScript path.
import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { fileURLToPath } from "node:url";

// In a checkout, prepare.js follows and builds the addon from the current source.
const isCheckout = existsSync(new URL("prepare.js", import.meta.url));
if (!isCheckout) {
  const script = fileURLToPath(new URL("../../node_modules/@farfield/simd/build.js", import.meta.url));
  spawnSync(process.execPath, [script, "--if-needed"], { stdio: ["ignore", 2, 2] });
}

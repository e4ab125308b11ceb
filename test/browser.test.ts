import { existsSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { pathToFileURL } from "node:url";
import { build } from "rolldown";
import { beforeAll, expect, test } from "vitest";
import { errorOf, execute, fieldAt, root, succeed, temporaryFolder } from "./support.js";

const folder = temporaryFolder();
const onPath = (name) => (process.env.PATH ?? "").split(delimiter).map((place) => join(place, name));
const chromium =
  process.env.CHROMIUM || ["chromium", "chromium-browser", "google-chrome"].flatMap(onPath).find(existsSync);

const warnings = [];
let bundle;

beforeAll(async () => {
  const { output } = await build({
    input: join(root, "test/fixtures/browser-page.js"),
    platform: "browser",
    output: { file: join(folder, "bundle.js"), format: "iife", minify: true },
    onLog: (_, { message }) => warnings.push(message),
  });
  [bundle] = output;
});

test("sums and wavelets bundle for a browser, with nothing of Node's", () => {
  expect({ warnings, imports: bundle.imports }).toEqual({ warnings: [], imports: [] });
  expect(bundle.code).not.toContain("node:");
});

/** The text of the page's body, once its scripts have run. */
async function bodyOf(page) {
  const flags = [
    ...["--headless", "--disable-gpu", "--no-first-run", `--user-data-dir=${join(folder, "profile")}`],
    ...["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"],
    "--host-resolver-rules=MAP * ~NOTFOUND",
    // Its sandbox refuses to start as root.
    ...(process.getuid?.() === 0 ? ["--no-sandbox"] : []),
  ];
  const { stdout } = await succeed(execute(chromium, [...flags, "--dump-dom", pathToFileURL(page).href]));
  return /<body>(.*)<\/body>/s.exec(stdout)[1];
}

test.skipIf(!chromium)(
  "in Chromium, the bundle gives the direct sum and Daubechies' convolution",
  async () => {
    const page = join(folder, "index.html");
    const showErrors = "<script>onerror = (error) => (document.body.textContent = error)</script>";
    writeFileSync(
      page,
      `<!doctype html><meta charset="utf-8">${showErrors}<body><script src="bundle.js"></script>`,
    );
    const body = await bodyOf(page);
    expect(body.slice(0, 300)).toMatch(/^\{/);
    const { sources, charges, potential, settings, samples, smooth, restored } = JSON.parse(body);

    const particles = charges.map((q, i) => [...sources.slice(3 * i, 3 * i + 3), q]);
    const error = errorOf(
      potential.slice(0, 200),
      particles.slice(0, 200).map((at) => fieldAt(at, particles)[0]),
    );
    expect(settings.method).toBe("fmm");
    expect(error).toBeLessThan(1e-3);
    // Near pairs alone would be exact to single precision.
    expect(error).toBeGreaterThan(1e-7);

    const root3 = Math.sqrt(3);
    const taps = [1 - root3, 3 - root3, 3 + root3, 1 + root3].map((tap) => tap / (4 * Math.SQRT2));
    const convolved = (k) => taps.reduce((total, tap, j) => total + tap * (samples[2 * k + 1 - j] ?? 0), 0);
    expect(
      errorOf(
        smooth,
        Array.from({ length: 33 }, (_, k) => convolved(k)),
      ),
    ).toBeLessThan(1e-14);
    expect(errorOf(restored, samples)).toBeLessThan(1e-14);
  },
);

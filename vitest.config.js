import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["{packages,apps}/*/test/**/*.test.ts", "tools/test/**/*.test.ts", "test/**/*.test.ts"],
    // The default leaves a core idle, which is half of a small machine.
    maxWorkers: availableParallelism(),
    testTimeout: 120_000,
    hookTimeout: 120_000,
    // Compiled workspaces are loaded by Node itself, as they are for users, and so at full speed. So is a
    // kernel module, which a pool and its test must share.
    server: { deps: { external: [/\/(packages\/[^/]+|apps\/[^/]+|tools)\/dist\//, /\/test\/fixtures\//] } },
  },
});

export * from "@farfield/orchestrator";

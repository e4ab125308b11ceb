export * from "@farfield/expansions";

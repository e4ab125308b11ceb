export * from "@farfield/boundary";

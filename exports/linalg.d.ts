export * from "@farfield/linalg";

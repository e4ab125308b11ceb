export * from "@farfield/special";

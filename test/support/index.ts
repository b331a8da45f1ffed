export * from "./cli.ts";
export * from "./docs.ts";
export * from "./fixtures.ts";
export * from "./pipeline.ts";
export * from "./project.ts";

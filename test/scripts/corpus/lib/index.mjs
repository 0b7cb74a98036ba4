export * from "./counter.mjs";
export { default as greet } from "./counter.mjs";

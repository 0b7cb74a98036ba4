export * from "./lib";
export { four as quadruple } from "./lib";

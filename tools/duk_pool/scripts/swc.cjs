// node swc.cjs SWC JOBS: does each job of the JSON file JOBS with the package at SWC, and prints the results as JSON.
// The texts are only translated, never run, and no configuration file is read.
"use strict";

const swc = require(process.argv[2]);
const jobs = JSON.parse(require("fs").readFileSync(process.argv[3], "utf8"));

const NEEDLESS_TRANSFORMS = [
  // Duktape has symbols.
  "transform-typeof-symbol",
  // These only move the error to run time. Literals that stay literals are refused with their line.
  "transform-sticky-regex",
  "transform-unicode-regex",
  "transform-unicode-sets-regex",
  "transform-dotall-regex",
  "transform-named-capturing-groups-regex",
  "transform-duplicate-named-capturing-groups-regex",
  "transform-unicode-property-regex",
];

function transpile({ text, isTypeScript, isModule }) {
  const parser = isTypeScript
    ? { syntax: "typescript" }
    : { syntax: "ecmascript", allowReturnOutsideFunction: true, importAttributes: true };
  const transform = (externalHelpers) =>
    swc.transformSync(text, {
      filename: "input",
      swcrc: false,
      configFile: false,
      inputSourceMap: false,
      sourceMaps: true,
      inlineSourcesContent: false,
      isModule,
      env: { targets: { ie: "11" }, exclude: NEEDLESS_TRANSFORMS },
      module: { type: "commonjs" },
      jsc: { parser, externalHelpers, output: { charset: "utf8" } },
    });

  isModule = isModule || swc.parseSync(text, { ...parser, target: "esnext", isModule: "unknown" }).type === "Module";
  let output = transform(false);
  // SWC turns import() into require() only in a module.
  if (!isModule && /(?<![\w$.'"])import\(/.test(output.code.replace(/\/\*[^]*?\*\/|\/\/.*/g, ""))) {
    isModule = true;
    output = transform(false);
  }
  return { code: output.code, map: output.map, codeWithoutHelpers: transform(true).code, isModule };
}

function minify({ text }) {
  // Scripts can see the names of functions, in `constructor.name` and in tracebacks.
  const compress = { ecma: 5, passes: 3, keep_fnames: true };
  const options = { ecma: 5, module: false, toplevel: false, compress, mangle: { keep_fnames: true } };
  return { code: swc.minifySync(text, { ...options, format: { comments: false } }).code };
}

const ACTIONS = { transpile, minify };

function resultOf(job) {
  try {
    return ACTIONS[job.action](job);
  } catch (error) {
    return { error: String(error.message || error) };
  }
}

process.stdout.write(JSON.stringify(jobs.map(resultOf)));

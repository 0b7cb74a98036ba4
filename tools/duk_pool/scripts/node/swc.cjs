// The jobs that SWC does. swc.py describes what they take and give.
"use strict";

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

function transpile(swc, { text, isTypeScript, isModule }) {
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

function minify(swc, { text }) {
  // Scripts can see the names of functions, in `constructor.name` and in tracebacks.
  const compress = { ecma: 5, passes: 3, keep_fnames: true };
  const options = { ecma: 5, module: false, toplevel: false, compress, mangle: { keep_fnames: true } };
  return { code: swc.minifySync(text, { ...options, format: { comments: false } }).code };
}

// SWC reports an error as text: a line with the reason, and then numbered lines of code with a mark under one.
function mistakeOf(error) {
  const report = String(error.message || error).replace(/\x1b\[[\d;]*m/g, "");
  const marked = /^\s*(\d+) [|│].*\n\s*[:·]|^\s*(\d+) [|│] [,╭]/m.exec(report);
  const line = marked?.[1] ?? marked?.[2] ?? /\[(?:input:)?(\d+):\d+\]/.exec(report)?.[1] ?? 1;
  return { line: Number(line), reason: /^\s*[x×] (.*)/m.exec(report)?.[1] ?? report.trim().split("\n")[0] };
}

module.exports = (folder) => {
  const swc = require(folder);
  const reporting = (action) => (job) => {
    try {
      return action(swc, job);
    } catch (error) {
      return { error: mistakeOf(error) };
    }
  };
  return { transpile: reporting(transpile), minify: reporting(minify) };
};

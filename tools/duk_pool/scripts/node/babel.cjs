// The jobs that Babel does. babel.py describes what they take and give.
"use strict";

const { createRequire } = require("module");
const { basename, dirname, join } = require("path");

const NEEDLESS_TRANSFORMS = [
  // Duktape has symbols.
  "transform-typeof-symbol",
  // Their output needs a newer engine. regexps.cjs does their work.
  "transform-sticky-regex",
  /named-capturing-groups-regex$/,
];
const NO_CONFIGURATION = { babelrc: false, configFile: false, browserslistConfigFile: false, inputSourceMap: false };
// Earlier releases of Babel's plugins make this false. The version of preset-env does not tell which ones it has.
const PROBE = `
  const slots = [], seen = [];
  let cursor = 0;
  const steps = (function* () { slots[cursor] = yield; })();
  steps.next(), cursor++, steps.next("A");
  for (let left = 2, first = () => left; left > 0; left--) seen.push(first());
  return slots[0] === "A" && seen.join() === "2,2";`;

// Babel 8 has only "exports", which node follows only for a package's name.
function load(folder) {
  return createRequire(join(folder, "package.json"))(`${basename(dirname(folder))}/${basename(folder)}`);
}

module.exports = (...folders) => {
  const [babel, env, typescript] = folders.map((folder) => folder && load(folder));
  const isBabel7 = babel.version.startsWith("7.");
  const helpers = require("./helpers.cjs")(babel);
  const findMissing = require("./missing.cjs")(babel, helpers);
  const lowerRegExps = require("./regexps.cjs")(babel, helpers);
  const corrections = require("./corrections.cjs")(babel, helpers);
  const modules = require("./modules.cjs")(babel, helpers);
  const shrink = require("./minify.cjs")(babel);

  // Babel keeps what it has loaded for as long as it gets the same arrays.
  const toJavaScript = typescript && {
    presets: [
      [typescript.default ?? typescript, isBabel7 ? { allowDeclareFields: true } : { onlyRemoveTypeImports: false }],
    ],
    // `import a = require("a")` and `export = a` are refused unless the output is known to be CommonJS.
    plugins: [() => ({ pre: (file) => file.set("@babel/plugin-transform-modules-*", "commonjs") })],
  };
  const toEs5 = {
    targets: { ie: "10" },
    presets: [[env.default ?? env, { modules: "commonjs", exclude: NEEDLESS_TRANSFORMS }]],
    plugins: [() => ({ pre: (file) => file.set("helperGenerator", helpers.identifier) })],
  };

  // Each pass changes the tree in place, and finds its scopes anew.
  function transform(ast, text, options) {
    babel.traverse.cache.clear();
    const common = {
      ...NO_CONFIGURATION,
      filename: "input.ts",
      cloneInputAst: false,
      code: false,
      highlightCode: false,
    };
    return babel.transformFromAstSync(ast, text, { ...common, ...options });
  }

  function visit(ast, visitor) {
    babel.traverse.cache.clear();
    babel.traverse(ast, visitor);
  }

  function parse({ text, isTypeScript, isModule }) {
    const plugins = ["decorators", "decoratorAutoAccessors", ...(isTypeScript ? ["typescript"] : [])];
    const parserOpts = { plugins, allowReturnOutsideFunction: true };
    return babel.parseSync(text, { ...NO_CONFIGURATION, sourceType: isModule ? "module" : "unambiguous", parserOpts });
  }

  function transpile(job) {
    const ast = parse(job);
    const missing = [];
    const report = (node, name) => missing.push({ line: node.loc.start.line, name });
    const hasModuleSyntax = modules.hasModuleSyntax(ast.program);

    visit(ast, corrections.beforeTypes);
    if (job.isTypeScript) transform(ast, job.text, toJavaScript);
    if (job.suffix) modules.allowAwait(ast.program);
    visit(ast, findMissing(report));
    visit(ast, lowerRegExps(report));
    const globals = modules.declaredGlobals(ast);
    visit(ast, corrections.before);
    transform(ast, job.text, toEs5);
    visit(ast, corrections.after);
    visit(ast, modules.interoperate(job.isModule));
    if (job.suffix && !hasModuleSyntax) visit(ast, modules.hideOthers(globals, job.suffix));

    const { code, map } = transform(ast, job.text, { code: true, sourceMaps: true, comments: false, compact: false });
    return { code, mappings: map.mappings, helpers: helpers.usedBy(code), hasModuleSyntax, missing };
  }

  function minify({ text }) {
    const ast = babel.parseSync(text, { ...NO_CONFIGURATION, sourceType: "script" });
    shrink((visitor) => visit(ast, visitor));
    return { code: transform(ast, text, { code: true, comments: false, minified: true }).code };
  }

  function probe() {
    const { code, helpers: used } = transpile({ text: PROBE });
    return { isRight: new Function(`${Object.values(used).join("\n")}\n${code}`)() };
  }

  // Most of Babel's messages have the file first, then the reason and the place, and then the code.
  const reporting = (action) => (job) => {
    try {
      return action(job);
    } catch (error) {
      const reason = error.message.split("\n")[0].replace(/^.*?(input\.ts|unknown( file)?): |\.? \(\d+:\d+\):?$/g, "");
      const line = error.loc?.line ?? error.loc?.start?.line ?? /^> *(\d+) \|/m.exec(error.message)?.[1] ?? 1;
      return { error: { line: Number(line), reason } };
    }
  };

  return { transpile: reporting(transpile), minify: reporting(minify), probe: reporting(probe) };
};

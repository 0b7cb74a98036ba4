// Helpers are the functions that transpiled code calls. All files share them as globals, so that they can be prerun.
// The files of ../device define ours. Babel supplies the others.
"use strict";

const { readFileSync, readdirSync } = require("fs");
const { join } = require("path");

// A script may well have a function called _get or _extends.
const PREFIX = "$babel_";
const NAMES = /\$babel_\w+/g;
const DEVICE = join(__dirname, "..", "device");
// In our files, a helper begins at the left margin, and goes on until the next one does.
const START_OF_OURS = /^(?=(?:function|var) \$babel_)/m;

module.exports = (babel) => {
  const texts = new Map(
    readdirSync(DEVICE)
      .flatMap((file) => readFileSync(join(DEVICE, file), "utf8").split(START_OF_OURS).slice(1))
      .map((text) => [text.match(NAMES)[0], text.replace(/^\s*\/\/.*\n/gm, "")])
  );

  function babelsOwn(name) {
    const text = babel.buildExternalHelpers([name.slice(PREFIX.length)], "var");
    const body = text
      .replace(/var babelHelpers = \{\};|\bbabelHelpers;/g, "")
      .replace(/\bbabelHelpers\./g, () => PREFIX);
    return body.trim() && `var ${name}; (function () {${body}})();`;
  }

  function textOf(name) {
    if (!texts.has(name)) texts.set(name, babelsOwn(name));
    return texts.get(name);
  }

  // The text of each helper that the code needs, after those that it needs itself.
  function usedBy(code, used = {}, seen = new Set()) {
    for (const name of code.match(NAMES) ?? []) {
      if (!seen.has(name) && textOf(name)) {
        usedBy(textOf(name), used, seen.add(name));
        used[name] = textOf(name);
      }
    }
    return used;
  }

  const identifier = (name) => babel.types.identifier(PREFIX + name);
  return {
    usedBy,
    identifier,
    call: (name, ...values) => babel.types.callExpression(identifier(name), values),
    is: (node, name) => babel.types.isIdentifier(node, { name: PREFIX + name }),
    // One of our helpers, for use here at build time.
    load: (name) => new Function(`${Object.values(usedBy(PREFIX + name)).join("\n")}\nreturn ${PREFIX}${name};`)(),
  };
};

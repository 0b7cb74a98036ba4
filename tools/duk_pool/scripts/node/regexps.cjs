// Prepares regular expressions that have named groups or the flags s, u, v and y for ../device/regexps.js.
// The literal that is left may still have s, u and v, which preset-env then writes out in ES5.
"use strict";

const NEW_FLAGS = /[suvy]/;
const NAMED_GROUP = /\(\?<[^=!]/;

// Without escapes and classes, so that each parenthesis that is left belongs to a group.
const bare = (pattern) => pattern.replace(/\\[^]|\[(?:\\[^]|[^\]\\])*\]/g, "_");
const isNew = (pattern, flags) => NEW_FLAGS.test(flags) || NAMED_GROUP.test(bare(pattern));

function lackedBy(pattern, flags) {
  if (flags.includes("d")) return "the flag d";
  return /\(\?<[=!]/.test(bare(pattern)) ? "a lookbehind" : undefined;
}

function constantOf(path) {
  const { confident, value } = path?.evaluate() ?? { confident: true, value: "" };
  return confident && typeof value === "string" ? value : undefined;
}

function sourceIfValid(pattern, flags) {
  try {
    return new RegExp(pattern, flags).source;
  } catch {
    return undefined;
  }
}

module.exports = ({ types: t }, helpers) => {
  const plainGroups = helpers.load("plainGroups");

  function lowered(source, flags) {
    const { pattern, names, flags: plainFlags } = plainGroups(source, flags);
    const details = [source, [...flags].sort().join(""), ...(names ? [names] : [])].map(t.valueToNode);
    return helpers.call("regExp", t.regExpLiteral(pattern, plainFlags), ...details);
  }

  return (report) => {
    const textsWithProperties = [];
    let hasNamedGroups = false;
    let computesPatterns = false;
    let needsTranslator = false;
    let computesUnicodePatterns = false;

    function replace(path, node) {
      path.replaceWith(t.inherits(node, path.node));
      path.skip();
    }

    function noteText(path, text) {
      needsTranslator ||= /\(\?<[\w$]+>/.test(text);
      if (/\\[pP]\{\w/.test(text)) textsWithProperties.push(path.node);
    }

    return {
      RegExpLiteral(path) {
        const { pattern, flags } = path.node;
        const lacked = lackedBy(pattern, flags);
        if (lacked) {
          report(path.node, lacked);
          replace(path, helpers.call("lacks", t.stringLiteral(lacked)));
        } else if (isNew(pattern, flags)) {
          hasNamedGroups ||= NAMED_GROUP.test(pattern);
          replace(path, lowered(pattern, flags));
        }
      },
      "NewExpression|CallExpression"(path) {
        if (!t.isIdentifier(path.node.callee, { name: "RegExp" }) || path.scope.getBinding("RegExp")) return;
        const [pattern, flags] = [0, 1].map((index) => constantOf(path.get("arguments")[index]));
        const isKnown = pattern !== undefined && flags !== undefined;
        const lacked = lackedBy(pattern ?? "", flags ?? "");
        if (lacked) {
          // Code that catches the error is testing the engine.
          if (!path.findParent((parent) => parent.isTryStatement())) report(path.node, lacked);
        } else if (isKnown && isNew(pattern, flags) && sourceIfValid(pattern, flags)) {
          replace(path, lowered(sourceIfValid(pattern, flags), flags));
        } else if (!isKnown) {
          needsTranslator ||= flags === undefined || NEW_FLAGS.test(flags);
          computesUnicodePatterns ||= flags === undefined || /[uv]/.test(flags);
          computesPatterns = true;
        }
      },
      StringLiteral: (path) => noteText(path, path.node.value),
      TemplateElement: (path) => noteText(path, path.node.value.raw),
      Program: {
        exit(path) {
          // A computed pattern may be made of the `source` of a literal.
          if (needsTranslator || (hasNamedGroups && computesPatterns)) {
            path.node.body.push(t.expressionStatement(helpers.identifier("translatePattern")));
          }
          if (computesUnicodePatterns) textsWithProperties.forEach((node) => report(node, "a computed \\p"));
        },
      },
    };
  };
};

// Rewrites the code that Babel does not take, or would give another meaning.
"use strict";

const UNKNOWN_IN_NAMES = /[^\w$\p{L}]|[^\0-\uffff]/gu;

module.exports = ({ types: t, template }, helpers) => {
  const beforeTypes = {
    Decorator({ node }) {
      throw Object.assign(new SyntaxError("decorators are not supported"), { loc: node.loc });
    },
    // Only Babel's plugin for decorators knows `accessor x = 1`, and preset-env does not have it.
    ClassAccessorProperty(path) {
      const { key, value, computed, static: isStatic, abstract } = path.node;
      if (abstract) return path.remove();
      const name = t.privateName(path.scope.generateUidIdentifier("accessor"));
      const field = () => t.memberExpression(t.thisExpression(), t.cloneNode(name));
      const method = (kind, parameters, statement) =>
        t.isPrivateName(key)
          ? t.classPrivateMethod(kind, t.cloneNode(key), parameters, t.blockStatement([statement]), isStatic)
          : t.classMethod(kind, t.cloneNode(key), parameters, t.blockStatement([statement]), computed, isStatic);
      path.replaceWithMultiple([
        t.classPrivateProperty(name, value, null, isStatic),
        method("get", [], t.returnStatement(field())),
        method("set", [t.identifier("value")], template.statement.ast`${field()} = value;`),
      ]);
    },
  };

  // Babel names a function after what it is assigned to, but not if it is a default value or follows ??=.
  // A node keeps its `extra` when Babel copies it.
  function noteName({ node: { left, right } }) {
    if (t.isIdentifier(left) && (t.isFunction(right) || t.isClass(right)) && !right.id) {
      right.extra = { ...right.extra, name: left.name };
    }
  }

  function mentions(node, name) {
    let isFound = false;
    t.traverseFast(node, (each) => void (isFound ||= t.isIdentifier(each, { name })));
    return isFound;
  }

  function giveName({ node }) {
    const name = node.extra?.name;
    if (name && !node.id && !mentions(node, name)) node.id = t.identifier(name);
  }

  // The helper of async generators leaves this await to the body, since a plain `return` has none.
  function awaitResult(path) {
    const { node } = path.getFunctionParent() ?? {};
    if (node?.async && node.generator && path.node.argument) path.node.argument = t.awaitExpression(path.node.argument);
  }

  // Duktape's names have only the letters of ES5. A property becomes a string, and a variable is spelled out.
  function spellName(path) {
    const { node, parent, key } = path;
    const spelled = node.name.replace(UNKNOWN_IN_NAMES, (letter) => `$u${letter.codePointAt(0).toString(16)}`);
    if (spelled === node.name) return;
    if (parent.computed || !["key", "property"].includes(key)) return void (node.name = spelled);
    parent.computed = key === "property";
    path.replaceWith(t.stringLiteral(node.name));
  }

  const before = {
    ReturnStatement: awaitResult,
    AssignmentPattern: noteName,
    AssignmentExpression: (path) => void (/^(\?\?|\|\||&&)=$/.test(path.node.operator) && noteName(path)),
    "FunctionExpression|ClassExpression": giveName,
  };
  const after = {
    // An arrow function can have a name only when it has become a plain one.
    FunctionExpression: giveName,
    Identifier: spellName,
  };
  return { beforeTypes, before, after };
};

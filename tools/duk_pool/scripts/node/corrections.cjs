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

  function contains(node, isWanted) {
    let isFound = false;
    t.traverseFast(node, (each) => void (isFound ||= isWanted(each)));
    return isFound;
  }

  const mentions = (node, name) => contains(node, (each) => t.isIdentifier(each, { name }));
  const pauses = (node) => t.isAwaitExpression(node) || t.isYieldExpression(node);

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

  // In `f(await x).n += 1`, Babel would call f twice. So the parts of the target go into variables first.
  function holdTarget(path) {
    const { left, operator } = path.node;
    if (operator === "=" || !t.isMemberExpression(left) || !contains(left, pauses)) return;
    const steps = [...(t.isSuper(left.object) ? [] : ["object"]), ...(left.computed ? ["property"] : [])].map((key) => {
      const step = t.assignmentExpression("=", path.scope.generateDeclaredUidIdentifier(key), left[key]);
      left[key] = t.cloneNode(step.left);
      return step;
    });
    path.replaceWith(t.sequenceExpression([...steps, path.node]));
  }

  // Babel moves fields into the constructor, whose variables would hide those that a field assigns to.
  function revealAssigned(path) {
    const constructor = path.get("body").find((member) => member.isClassMethod({ kind: "constructor" }));
    for (const field of constructor ? path.node.body.filter((node) => node.value && !node.static) : []) {
      t.traverseFast(field.value, (node) => {
        for (const name of t.isAssignmentExpression(node) ? Object.keys(t.getBindingIdentifiers(node.left)) : []) {
          if (constructor.scope.hasOwnBinding(name)) constructor.scope.rename(name);
        }
      });
    }
  }

  const before = {
    ClassBody: revealAssigned,
    ReturnStatement: awaitResult,
    AssignmentPattern: noteName,
    AssignmentExpression(path) {
      if (["??=", "||=", "&&="].includes(path.node.operator)) noteName(path);
      holdTarget(path);
    },
    "FunctionExpression|ClassExpression": giveName,
  };
  const after = {
    // An arrow function can have a name only when it has become a plain one.
    FunctionExpression: giveName,
    Identifier: spellName,
  };
  return { beforeTypes, before, after };
};

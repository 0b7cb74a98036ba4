// Makes the ES5 of polyfills and helpers smaller in flash. It drops the code that constants rule out and the variables
// that nothing uses, and gives the other variables short names, so that many of them share one string.
// Globals and the names of functions stay, because scripts can see them.
"use strict";

const MOST_ROUNDS = 8;
const LETTERS = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ";

const shortName = (number) => LETTERS[number % LETTERS.length] + (Math.floor(number / LETTERS.length) || "");

module.exports = ({ types: t }) => {
  const isUndefined = (node) => t.isUnaryExpression(node, { operator: "void" }) && t.isLiteral(node.argument);
  const isConstant = (node) => t.isBooleanLiteral(node) || t.isNullLiteral(node) || isUndefined(node);
  const truthOf = (node) => (isConstant(node) ? Boolean(node.value) : undefined);

  // core-js binds methods of built-ins when it loads. Reading a property has no effect there, and neither has that.
  function hasNoEffect(node) {
    if (!node || t.isFunction(node) || t.isIdentifier(node) || t.isLiteral(node) || isUndefined(node)) return true;
    if (t.isMemberExpression(node)) return !node.computed && hasNoEffect(node.object);
    if (t.isArrayExpression(node)) return node.elements.every(hasNoEffect);
    if (t.isObjectExpression(node)) return node.properties.every((property) => hasNoEffect(property.value));
    const isPure = t.isCallExpression(node) && /^(uncurryThis|wellKnownSymbol|fails)$/.test(node.callee.name);
    return isPure && node.arguments.every(hasNoEffect);
  }

  // A branch that is dropped may declare variables that the rest of the function uses.
  function declarationsIn(path) {
    const names = [];
    path.traverse({
      Function: (inner) => inner.skip(),
      VariableDeclarator: ({ node }) => void names.push(t.variableDeclarator(node.id)),
    });
    return names.length ? [t.variableDeclaration("var", names)] : [];
  }

  function folding(changed) {
    function replace(path, node) {
      path.replaceWith(node);
      changed();
    }

    return {
      "FunctionDeclaration|VariableDeclarator"(path) {
        const { id, init } = path.node;
        const binding = path.parentPath.scope.getBinding(id.name);
        if (!binding?.constant || binding.scope.path.isProgram() || path.parentPath.parentPath?.isFor()) return;
        if (!binding.referenced && hasNoEffect(init)) {
          path.remove();
          changed();
        } else if (isConstant(init) && path.parentPath.parent === binding.scope.block.body) {
          binding.referencePaths.forEach((use) => use.isIdentifier() && replace(use, t.cloneNode(init)));
        }
      },
      UnaryExpression: {
        exit(path) {
          const truth = truthOf(path.node.argument);
          if (path.node.operator === "!" && truth !== undefined) replace(path, t.booleanLiteral(!truth));
        },
      },
      LogicalExpression: {
        exit(path) {
          const { left, right, operator } = path.node;
          if (isConstant(left)) replace(path, truthOf(left) === (operator === "&&") ? right : left);
        },
      },
      Conditional: {
        exit(path) {
          const truth = truthOf(path.node.test);
          if (truth === undefined) return;
          const [kept, dropped] = (truth ? ["consequent", "alternate"] : ["alternate", "consequent"]).map((key) =>
            path.get(key)
          );
          if (path.isExpression()) return replace(path, kept.node);
          replace(
            path,
            t.blockStatement([...(dropped.node ? declarationsIn(dropped) : []), kept.node].filter(Boolean))
          );
        },
      },
    };
  }

  function renaming() {
    const uses = [];
    const kept = new Set();
    const numbers = new Map();
    const counts = new Map();
    const isKept = (binding) =>
      binding.scope.path.isProgram() || (binding.path.isFunction() && binding.kind !== "param");

    return {
      // A scope's numbers follow those of the scopes around it, so no name hides one that is still in use.
      Scopable({ scope }) {
        if (counts.has(scope)) return;
        let count = counts.get(scope.parent) ?? 0;
        for (const binding of Object.values(scope.bindings)) {
          if (!isKept(binding)) numbers.set(binding, count++);
        }
        counts.set(scope, count);
      },
      Identifier(path) {
        const { node, parent, key } = path;
        if (key === "label" || (["key", "property"].includes(key) && !parent.computed)) return;
        const binding = key === "id" && t.isFunction(parent) ? undefined : path.scope.getBinding(node.name);
        if (numbers.has(binding)) uses.push([node, numbers.get(binding)]);
        else kept.add(node.name);
      },
      Program: {
        exit() {
          const names = [];
          for (let number = 0; names.length <= Math.max(...counts.values()); number++) {
            if (!kept.has(shortName(number))) names.push(shortName(number));
          }
          if (!kept.has("eval")) uses.forEach(([node, number]) => (node.name = names[number]));
        },
      },
    };
  }

  // `visit` walks the script with a visitor, and with scopes that are up to date.
  return (visit) => {
    for (let round = 0, isChanging = true; isChanging && round < MOST_ROUNDS; round++) {
      isChanging = false;
      visit(folding(() => (isChanging = true)));
    }
    visit(renaming());
  };
};

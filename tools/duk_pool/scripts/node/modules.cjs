// What a file shares with the others: its globals if it is a plain script, and its exports if it is a module.
"use strict";

module.exports = ({ types: t, traverse }, helpers) => {
  const isExport = (node) => t.isExportDeclaration(node) || t.isTSExportAssignment(node);
  const isImport = (node) => t.isImportDeclaration(node) || t.isTSImportEqualsDeclaration(node);

  function awaits(node) {
    if (!node || t.isFunction(node)) return false;
    if (t.isAwaitExpression(node) || t.isForOfStatement(node, { await: true })) return true;
    return t.VISITOR_KEYS[node.type].some((key) => [node[key]].flat().some(awaits));
  }

  // Nothing waits for a script, so one that has `await` outside a function can run as an async function.
  function allowAwait(program) {
    // TypeScript marks a module with `export {}`.
    const body = program.body.filter(
      (node) => !t.isExportNamedDeclaration(node) || node.declaration || node.source || node.specifiers.length
    );
    if (!body.some(isExport) && body.some(awaits)) {
      const run = t.arrowFunctionExpression([], t.blockStatement(body.filter((node) => !isImport(node))), true);
      program.body = [...body.filter(isImport), t.expressionStatement(t.callExpression(run, []))];
    }
  }

  // The globals that a plain script declares. Outside strict mode, a function in a block is one of them.
  function declaredGlobals(ast) {
    const names = new Set();
    traverse.cache.clear();
    traverse(ast, {
      Program: (path) => Object.keys(path.scope.bindings).forEach((name) => names.add(name)),
      Function(path) {
        if (path.isFunctionDeclaration() && !path.parentPath.isInStrictMode()) names.add(path.node.id.name);
        path.skip();
      },
    });
    return names;
  }

  // Temporaries and the variables of blocks have become globals too. The suffix keeps them from other files.
  const hideOthers = (globals, suffix) => ({
    Program(path) {
      for (const name of Object.keys(path.scope.bindings)) {
        if (!globals.has(name)) path.scope.rename(name, `${name}$${suffix}`);
      }
      path.stop();
    },
  });

  // In a module of node's own kind, the default import of CommonJS is `module.exports`, even if that has __esModule.
  // So the modules that we translate get a mark that those of other compilers lack.
  const interoperate = (importsAsNode) => ({
    CallExpression(path) {
      const { callee, arguments: values, loc } = path.node;
      if (!loc && t.matchesPattern(callee, "Object.defineProperty") && values[1].value === "__esModule") {
        path.replaceWith(helpers.call("markModule", values[0]));
      } else if (helpers.is(callee, "interopRequireDefault") || helpers.is(callee, "interopRequireWildcard")) {
        path.node.arguments = [values[0], ...(importsAsNode ? [t.booleanLiteral(true)] : [])];
      }
    },
  });

  const hasModuleSyntax = (program) => program.body.some((node) => isImport(node) || isExport(node));
  return { hasModuleSyntax, allowAwait, declaredGlobals, hideOthers, interoperate };
};

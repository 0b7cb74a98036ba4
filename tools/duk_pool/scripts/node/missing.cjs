// Reports what neither ES5 nor a polyfill can give, under the names that refusals.py has reasons for.
// It is replaced by code that throws, because a program may never run that part of a package.
"use strict";

const GLOBALS =
  /^(BigInt|Big(Int|Uint)64Array|WeakRef|FinalizationRegistry|SharedArrayBuffer|Atomics|Intl|WebAssembly)$/;

module.exports =
  ({ types: t }, helpers) =>
  (report) => {
    const uses = [];
    // Code that tests for a global, or assigns to it, expects that it may not exist.
    const expected = new Set();

    // Packages often make BigInt constants while they load. Such a constant throws only when it is used.
    const isConstant = (path) => !path.getFunctionParent();

    return {
      Identifier(path) {
        const { name } = path.node;
        if (!GLOBALS.test(name) || path.scope.getBinding(name)) return;
        if (path.parentPath.isUnaryExpression({ operator: "typeof" })) expected.add(name);
        else if (path.key === "left" && path.parentPath.isAssignmentExpression()) expected.add(name);
        else if (path.isReferencedIdentifier()) uses.push(path);
      },
      BigIntLiteral(path) {
        report(path.node, "BigInt literal");
        path.replaceWith(isConstant(path) ? helpers.call("bigInt") : helpers.call("lacks", t.stringLiteral("BigInt")));
      },
      // Libraries try new Function("") to see whether they may generate code. Theirs would not be ES5, so they may not.
      "NewExpression|CallExpression"(path) {
        const values = path.node.arguments;
        if (values.length !== 1 || !t.isStringLiteral(values[0], { value: "" })) return;
        const callee = path.get("callee").resolve();
        const isProbe = callee.isIdentifier({ name: "Function" }) && !callee.scope.getBinding("Function");
        if (isProbe && path.findParent((parent) => parent.isTryStatement())) {
          path.replaceWith(helpers.call("lacks", t.stringLiteral("generated code that is newer than ES5")));
        }
      },
      MetaProperty(path) {
        if (path.node.meta.name !== "import") return;
        report(path.node, "import.meta");
        path.replaceWith(helpers.call("lacks", t.stringLiteral("import.meta")));
      },
      "AwaitExpression|ForOfStatement"(path) {
        if ((path.isAwaitExpression() || path.node.await) && !path.getFunctionParent()) {
          const message = "await is outside a function. That works only in a script that exports nothing";
          throw Object.assign(new SyntaxError(`${message}: move it into an async function`), { loc: path.node.loc });
        }
      },
      Program: {
        exit() {
          for (const path of uses.filter(({ node }) => !expected.has(node.name))) {
            report(path.node, path.node.name);
            if (path.node.name === "BigInt" && path.key === "callee" && isConstant(path)) {
              path.replaceWith(helpers.identifier("bigInt"));
            }
          }
        },
      },
    };
  };

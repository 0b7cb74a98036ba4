// Rewrites the code that Babel does not take, or would give another meaning.
"use strict";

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

  const before = {};
  const after = {};
  return { beforeTypes, before, after };
};

function* walk(tree) {
  if (!Array.isArray(tree)) return yield tree;
  for (const branch of tree) yield* walk(branch);
}
function* all() { print(yield* (function* () { yield "x"; return "result"; })()); yield* "yz"; }
print([...walk([1, [2, [3]], 4])].join(), Array.from(all()).join());

const tag = Symbol("tag");
class Even { static [Symbol.hasInstance](n) { return n % 2 === 0; } }
const money = { [tag]: 1, [Symbol.toPrimitive]: (hint) => (hint === "number" ? 5 : "five"), [Symbol.toStringTag]: "M" };
print(typeof tag, tag.description, money[tag], +money, `${money}`, {}.toString.call(money), 4 instanceof Even);
print(Symbol.for("a") === Symbol.for("a"), Symbol("tag") === tag, Object.keys(money).length);

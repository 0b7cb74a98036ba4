const countdown = (from) => ({
  [Symbol.iterator]: () => ({
    next: () => ({ done: from === 0, value: from-- }),
    return() { print("closed at", from); return {}; },
  }),
});
for (const n of countdown(5)) if (n === 4) break;
const [top] = countdown(9);
for (const [index, value] of ["a", "b"].entries()) print(index, value, top);
print([...countdown(3)].join(), [...[7, 8].keys()].join());

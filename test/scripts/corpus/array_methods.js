const values = [5, 12, 8, NaN];
print(values.find((v) => v > 6), values.findIndex((v) => v > 99), values.findLast((v) => v > 6), values.at(-2));
print(values.includes(NaN), [1, [2, [3]]].flat(2).join(), [1, 2].flatMap((v) => [v, -v]).join());
print(new Array(3).fill(7).join(), [1, 2, 3, 4].copyWithin(0, 2).join(), Array.of(3).length);
print(Array.from({ length: 3 }, (_, i) => i * i).join());

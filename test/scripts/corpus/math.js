const round = (value) => value.toFixed(6);
print([Math.sinh(1), Math.tanh(0.5), Math.acosh(2), Math.expm1(0.1), Math.log1p(0.1)].map(round).join());
print(Math.fround(0.1), Math.trunc(-1.5), Number.isInteger(2), Math.hypot(3, 4));

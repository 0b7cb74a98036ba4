const later = [];
for (let i = 0; i < 3; i++) {
  const twice = i * 2;
  if (i === 1) continue;
  later.push(() => `${i}:${twice}`);
}
let level = "outer";
{
  let level = "inner";
  print(level);
}
print(level, later.map((f) => f()).join());

const found = [];
rows: for (let row = 0; row < 4; row++) {
  for (const column of [0, 1, 2, 3]) {
    found.push(() => row * 10 + column);
    if (column === row) continue rows;
    if (row === 3) break rows;
  }
}
print(found.map((f) => f()).join());

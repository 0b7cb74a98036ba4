const base = { a: 1, get b() { return 2; } };
function count() { return [...arguments].length; }
print(JSON.stringify({ ...base, a: 0, ...null, c: [...[1, 2], ..."ab", ...new Set([3, 3])] }));
print(Math.max(...[4, 9], 2), new Date(...[2020, 1, 3]).getDate(), count(1, 2, 3));

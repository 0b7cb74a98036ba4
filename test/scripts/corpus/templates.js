const sites = new Set();
const tag = (parts, ...values) => (sites.add(parts), parts.raw.join("|") + values.join());
for (const n of [1, 2]) print(tag`a\n${n}b${n + 1}`);
print(sites.size, `two
lines ${`nested ${1 + 1}`}`, String.raw`\t${5}`, `${{ toString: () => "text", valueOf: () => 1 }}`);

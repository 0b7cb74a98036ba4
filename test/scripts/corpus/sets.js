const seen = new Set("hello");
for (const letter of seen) if (letter === "h") seen.add("!");
print([...seen].join(""), seen.has("l"), seen.delete("x"), seen.size);
seen.clear();
print(seen.size, new Set([1, 1, "1", null, undefined]).size);

const text = "  a-b-c  ";
print(`[${text.trimStart()}|${text.trimEnd()}]`, "7".padStart(3, "0"), "x".padEnd(4, "ab"), "abc".at(-1));
print(text.replaceAll("-", "+").trim(), "a.b".replaceAll(/\./g, "$&$&"), "ab".repeat(2).includes("ba"));
for (const match of "t=1 h=22".matchAll(/(\w)=(\d+)/g)) print(match[1], match[2], match.index);
print("21 °C ✓", [..."°🔥"].length);

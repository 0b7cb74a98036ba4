async function* readings() {
  try {
    for (let i = 0; ; i++) yield await new Promise((resolve) => setTimeout(resolve, 5, i));
  } finally {
    print("stopped");
  }
}
(async () => {
  for await (const value of readings()) { print(value); if (value === 2) break; }
  for await (const value of [Promise.resolve("a"), "b"]) print(value);
})();

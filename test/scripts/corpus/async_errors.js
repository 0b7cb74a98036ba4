async function read(attempt) { if (attempt < 2) throw new Error(`busy ${attempt}`); return "data"; }
async function retry() {
  for (let attempt = 0; ; attempt++) {
    try { return await read(attempt); } catch ({ message }) { print(message); } finally { print("release"); }
  }
}
retry().then(print);

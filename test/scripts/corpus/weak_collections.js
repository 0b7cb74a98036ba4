const notes = new WeakMap(), marked = new WeakSet();
const a = {}, b = () => {};
notes.set(a, 1).set(b, 2);
marked.add(b);
print(notes.get(a), notes.delete(a), notes.has(a), notes.get(b), marked.has(a), marked.has(b));
try { notes.set(1, 1); } catch (error) { print(error.name); }

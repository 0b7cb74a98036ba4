const ticks = (n) => { print("tick", n); if (n < 6) queueMicrotask(() => ticks(n + 1)); };
Promise.resolve().then(() => Promise.resolve()).then(() => print("returned a promise"));
new Promise((resolve) => resolve(Promise.resolve())).then(() => print("resolved with a promise"));
Promise.resolve({ then(resolve) { print("thenable"); resolve(); } }).then(() => print("after the thenable"));
ticks(0);

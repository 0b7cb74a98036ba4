const after = (ms, value) => new Promise((resolve) => setTimeout(resolve, ms, value));
const failing = Promise.reject("no");
Promise.all([after(60, "a"), "b"]).then((values) => print("all", values.join()));
Promise.race([after(90, "slow"), after(30, "fast")]).then((value) => print("race", value));
Promise.allSettled([failing, 1]).then((results) => print(JSON.stringify(results)));
Promise.any([failing, 2]).then((value) => print("any", value));
Promise.any([failing]).catch((error) => print(error.name, error.errors.join()));

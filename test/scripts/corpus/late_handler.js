const failed = Promise.reject(new Error("late"));
Promise.resolve().then(() => {}).then(() => failed.catch((error) => print("handled", error.message)));

setTimeout(() => {
  print("timer 1");
  Promise.resolve().then(() => print("job of timer 1")).then(() => print("its next job"));
}, 5);
setTimeout(() => print("timer 2"), 5);
queueMicrotask(() => print("job 1"));
Promise.resolve().then(() => print("job 2"));
print("script");

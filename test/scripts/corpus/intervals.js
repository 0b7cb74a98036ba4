const ticks = (count) => new Promise((resolve) => {
  const timer = setInterval(() => { print("tick", count); if (--count === 0) { clearInterval(timer); resolve(); } }, 5);
});
ticks(3).then(() => print("done"));

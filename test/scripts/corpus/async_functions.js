const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
async function blink(name, ms) {
  for (let i = 0; i < 2; i++) { await sleep(ms); print(name, i); }
  return name;
}
(async () => print((await Promise.all([blink("red", 20), blink("blue", 150)])).join()))();

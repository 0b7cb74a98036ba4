const never = () => new Promise<number>(() => {});
const pause = (ms: number) => new Promise<void>((wake) => setTimeout(wake, ms));
async function inner() { await pause(1); }
async function outer() {
  await inner();
  await never();
}
async function* readings() {
  yield await pause(1);
  await Promise.all([1, 2].map(() =>
    never()));
}
async function reader() { for await (const reading of readings()) print(reading); }
async function unused() { await 1; }
class Tools { static used() { return 1; } async idle() { await 2; } }
for (const each of [] as number[]) setTimeout(() => each);
outer(); reader(); Tools.used();
Promise.resolve().then(() => (null as any).y).catch(() => {});

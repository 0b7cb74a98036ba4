// The handlers that programs/events_board.c calls.
Promise.resolve().then(() => print("a job of the script"));

function queues(value) { Promise.resolve().then(() => print("job")); print("handler", value); }
function throws() { Promise.resolve().then(() => print("job")); throw new Error("no"); }
function spins(count) { for (let i = 0; i < count; i++); print("done"); }
function spinsInJobs(count) { Promise.resolve(count).then(spins).catch(() => {}); }
function nests() { print(callBack(() => queues(1)), callBack(() => { throw "inner"; })); }
function spinsAroundCalls(count) { for (let i = 0; i < count / 100; i++) callBack(Object); print("done"); }
function localTime() { print(new Date(0).getHours(), new Date(2e12).getTimezoneOffset(), new Date(1970, 0, 1, 5, 30).getTime()); }

function leaks() { for (let all = null; ; ) all = { next: all, data: new Uint8Array(300) }; }
function fragments() {
  const all = [];
  for (let i = 0; i < 40; i++) all.push(Uint8Array.allocPlain(2000));
  for (let i = 0; i < 40; i += 4) all[i] = all[i + 1] = null;
  Uint8Array.allocPlain(30000);
}

function waits() {
  for (let i = 0; i < 3; i++) keep(i).then((value) => print("resolved", i, value), (value) => print("rejected", i, value));
}
async function waitsAlways() { while ((await keep(3)) === 0); print("settled twice"); }

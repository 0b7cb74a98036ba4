const ℘ = { ℘: 1, 𐐀() { return this.℘; } };
let late;
late ??= () => {};
print(℘.𐐀(), Object.keys(℘), late.name);

const failing = { [Symbol.asyncIterator]: () => ({ next: () => Promise.reject('lost') }) };
async function* inner() { try { yield 1; } finally { print('closed'); } }
async function* outer(source) { try { return yield* source; } catch (error) { yield `caught ${error}`; } }
(async () => { for (let job = 0; job < 16; job++) print('job', await job); })();
(async () => {
  const steps = outer(inner());
  print(JSON.stringify(await Promise.all([steps.next(), steps.return(5), steps.next(), outer(failing).next()])));
})();

let limit = 1, made = 0;
class Probe { old = (limit = 5); constructor(limit) { this.own = limit; made++; } }
(async () => print((new Probe(await 2).own += 1), limit, made))();

// Each step that copies something from flash into the heap.
function make() { return function Made(n) { this.n = n; }; }
var Read = make(), Assigned = make(), Deleted = make(), Defined = make();
Assigned.extra = 1;
delete Deleted.name;
Object.defineProperty(Defined, 'length', { value: 4 });
print(new Read(2).n, Assigned.extra, Deleted.name, Defined.length, Object.isFrozen(Object.freeze(make())));
print(delete globalThis.escape, typeof escape, typeof Math);
Math.tau = 6;
Array.prototype.pop = Array.prototype.push;
Object.setPrototypeOf(JSON, Math);
print(JSON.tau, [].pop(1), Object.isFrozen(Object.freeze(Math)), prerun.list.push(3), prerun.next(), prerun.next());

// Keeps a value of each kind alive, and uses them all in several callbacks. The heap moves between those.
var checks = {};
function fresh(text) { return [text, 'made', 'here'].join(' '); }

var table = {};
for (var i = 0; i < 80; i++) table['key' + i] = { number: i };
delete table.key3;
checks.table = function () { return table['key' + 79].number + Object.keys(table).length; };

var shaped = { first: fresh('a'), second: [fresh('b'), , 1.5] };
var accessors = { get value() { return this.kept; }, set value(given) { this.kept = given + '!'; } };
var heir = Object.create(accessors);
checks.objects = function () { heir.value = shaped.first + shaped.second[0]; return heir.value; };

var sparse = [];
sparse[100000] = fresh('far');
var symbol = Symbol(fresh('symbol')), keyed = {};
keyed[symbol] = fresh('hidden');
checks.keys = function () { return sparse[100000] + keyed[symbol]; };

var accents = new Array(40).join('\u00e4\u00f6') + 'z';
checks.characters = function () { return accents.charCodeAt(77) + accents.charAt(78); };

function counter(name) { var turns = []; return function () { turns.push(name); return turns[0]; }; }
checks.closure = counter(fresh('closure'));
checks.withScope = (function () { with ({ inner: fresh('with') }) return function () { return inner; }; })();
checks.caught = (function () { try { throw fresh('thrown'); } catch (e) { return function () { return e; }; } })();
var mapped = (function (a) { return { all: arguments, set: function (to) { a = to; } }; })(fresh('argument'));
checks.mapped = function () { mapped.set(fresh('set')); return mapped.all[0]; };
checks.bound = function (a, b) { return this.name + a + b.name; }.bind({ name: fresh('this') }, fresh('x'), { name: 'y' });

// These closures share constants and inner functions that are in the heap.
var make = new Function('n', 'return function () { return (function () { return "compiled" + "late"; })() + n + "constant"; };');
var twins = [make(1), make(2), make(3)];
checks.compiled = function () { return twins.map(function (twin) { return twin(); }) + make(4)(); };

var bytes = new Uint8Array([1, 2, 3, 4, 5, 6]), view = new DataView(bytes.buffer, 2), part = bytes.subarray(4);
var plain = Uint8Array.allocPlain(fresh('plain'));
checks.buffers = function () { return [view.getUint16(0), part[1], plain[1], part.buffer === bytes.buffer].join(); };

var proxy = new Proxy({ real: fresh('target') }, { get: function (target, key) { return target.real + key; } });
var pattern = new RegExp(fresh('(p+)')), date = new Date(86400000), error = new RangeError(fresh('error'));
checks.builtIns = function () {
  return [proxy.name, pattern.exec(fresh('pp'))[1], date.toISOString(), error.stack.split('\n')[0]].join();
};

// Each of these makes a copy of an object in flash.
var changed = [Array.prototype, String.prototype, Math, JSON, Object, Number, Date.prototype, parseInt];
changed.forEach(function (object, number) { object.added = fresh(number); });
delete Math.LN10;
checks.copies = function () { return changed.map(function (object) { return object.added; }) + Math.LN10; };

var Thread = Duktape.Thread;
function waiting(name) {
  var local = { name: name };
  function peek() { return local.name; }
  for (;;) {
    try {
      try { Thread.yield(peek); } finally { local.name = fresh('finally'); }
    } catch (problem) {
      Thread.yield(function () { return problem + local.name; });
    }
  }
}
var compiledBody = new Function('var kept = ["con" + "stant"]; for (;;) try { Thread.yield(function () { return kept[0]; }); }' +
  ' catch (caught) { Thread.yield(function () { return caught + kept[0]; }); }');
var threads = [new Thread(function (name) { waiting(name); }), new Thread(compiledBody)];
var peeks = [Thread.resume(threads[0], fresh('finally')), Thread.resume(threads[1])];
function resumeAll() {
  var seen = '';
  for (var i = 0; i < threads.length; i++) {
    seen += peeks[i]() + Thread.resume(threads[i], fresh('problem'), true)();
    peeks[i] = Thread.resume(threads[i]);
  }
  return seen;
}

var finalized = [], doomed = [];
for (i = 0; i < 6; i++) {
  doomed.push({ name: fresh(i) });
  if (i % 2) doomed[i].cycle = doomed[i];
  Duktape.fin(doomed[i], function (object) { finalized.push(object.name); });
}

var first = null;
function round(left, passed) {
  var results = { threads: resumeAll(), passed: passed.text };
  for (var name in checks) results[name] = checks[name]();
  first = first || JSON.stringify(results);
  console.log(JSON.stringify(results) === first ? 'same' : first + JSON.stringify(results));
  doomed.pop();
  if (left > 0) return setTimeout(round, 10, left - 1, { text: fresh('passed') });
  Duktape.gc();
  console.log(finalized.sort().join());
}
round(6, { text: fresh('passed') });

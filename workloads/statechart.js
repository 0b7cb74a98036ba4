// Appliance controller: prototypes, exceptions and rules compiled at run time.
var seed = 11;
function next(n) { seed = (seed * 16807) % 2147483647; return seed % n; }
function State(name) { this.name = name; this.edges = []; }
State.prototype.when = function (guard, target) {
    this.edges.push({ test: new Function('s', 'return ' + guard + ';'), target: target });
};
State.prototype.step = function (sensors) {
    if (sensors.door && sensors.level > 90) { throw new RangeError('spill in ' + this.name); }
    for (var i = 0; i < this.edges.length; i++) {
        if (this.edges[i].test(sensors)) { return this.edges[i].target; }
    }
    return this;
};
function programme(length) {
    var states = [];
    for (var i = 0; i < length; i++) { states.push(new State('stage ' + i)); }
    states.forEach(function (state) {
        state.when('s.level > ' + next(100) + ' && !s.door', states[next(length)]);
        state.when('s.heat < ' + next(60), states[next(length)]);
    });
    return states[0];
}
var faults = [], moves = 0;
for (var cycle = 0; cycle < 8; cycle++) {
    var state = programme(6 + next(14));
    for (var tick = 0; tick < 150; tick++) {
        try {
            var target = state.step({ level: next(100), heat: next(90), door: next(3) === 0 });
            if (target !== state) { moves++; state = target; }
        } catch (error) {
            if (!(error instanceof RangeError)) { throw error; }
            faults = faults.concat(error).slice(-10);
        }
    }
    Duktape.gc();
}
print('moves', moves, faults[0].message);

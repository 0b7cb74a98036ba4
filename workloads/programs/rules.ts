// TypeScript classes: a rule engine for sensor readings, with inheritance, fields, accessors, a Map and destructuring.
// It prints: rules 233 1500 kitchen:5 58162
interface Reading { room: string; kind: 'heat' | 'damp'; value: number }

class Window {
    private readonly values: number[] = [];
    private sum = 0;
    constructor(private readonly size = 8) {}
    add(value: number): void {
        this.values.push(value);
        this.sum += value;
        if (this.values.length > this.size) { this.sum -= this.values.shift()!; }
    }
    get mean(): number { return Math.floor(this.sum / this.values.length); }
}

abstract class Rule {
    fired = 0;
    constructor(readonly name: string, readonly kind: Reading['kind']) {}
    protected abstract holds(value: number, window: Window): boolean;
    check({ kind, value }: Reading, window: Window): boolean {
        if (kind !== this.kind || !this.holds(value, window)) { return false; }
        this.fired++;
        return true;
    }
}

class Above extends Rule {
    constructor(kind: Reading['kind'], private readonly limit: number) { super(`${kind}>${limit}`, kind); }
    protected holds(value: number): boolean { return value > this.limit; }
}

class Jump extends Rule {
    constructor(kind: Reading['kind'], private readonly step: number) { super(`${kind}~${step}`, kind); }
    protected holds(value: number, window: Window): boolean { return Math.abs(value - window.mean) > this.step; }
}

class Alarm {
    constructor(readonly room: string, readonly rule: Rule, readonly at: number) {}
}

class Engine {
    private readonly windows = new Map<string, Window>();
    readonly recent: Alarm[] = [];
    private readonly rules: Rule[];
    seen = 0;
    constructor(...rules: Rule[]) { this.rules = rules; }
    take(reading: Reading): void {
        const key = `${reading.room}/${reading.kind}`;
        let window = this.windows.get(key);
        if (!window) { this.windows.set(key, window = new Window()); }
        window.add(reading.value);
        for (const rule of this.rules) {
            if (rule.check(reading, window)) { this.recent.push(new Alarm(reading.room, rule, this.seen)); }
        }
        while (this.recent.length > 20) { this.recent.shift(); }
        this.seen++;
    }
    get fired(): number { return this.rules.reduce((sum, rule) => sum + rule.fired, 0); }
}

const rooms = ['kitchen', 'hall', 'garage', 'attic', 'cellar'];
const engine = new Engine(new Above('heat', 90), new Above('damp', 95), new Jump('heat', 40), new Jump('damp', 45));
let seed = 5;
const next = (n: number) => (seed = (seed * 75 + 74) % 65537) % n;
for (let i = 0; i < 1500; i++) { engine.take({ room: rooms[next(5)], kind: next(2) ? 'heat' : 'damp', value: next(100) }); }
const inKitchen = engine.recent.filter(({ room }) => room === 'kitchen');
console.log('rules', engine.fired, engine.seen, `kitchen:${inKitchen.length}`, seed);

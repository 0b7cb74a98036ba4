class Sensor {
  constructor(id) { this.id = id; this.made = new.target.name; }
  read() { return this.id; }
  static unit() { return "raw"; }
}
const Scaled = (Base) => class extends Base { read() { return super.read() * 10; } };
class Probe extends Scaled(Sensor) {
  constructor() { super(4); }
  static unit() { return `${super.unit()} mV`; }
}
const probe = new Probe();
print(probe.read(), probe.made, Probe.unit(), probe instanceof Sensor, probe.constructor === Probe);

const kind = "volt";
const parent = { describe() { return "parent"; } };
const meter = {
  kind,
  [`${kind}s`]: 3,
  describe() { return `${super.describe()} of ${this.kind}`; },
  get [kind + "age"]() { return this.volts * 2; },
};
Object.setPrototypeOf(meter, parent);
print(Object.keys(meter).join(), meter.voltage, meter.describe());

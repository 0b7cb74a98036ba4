const config = { retries: 0, hooks: null, twice: (n) => n * 2 };
config.retries ??= 3;
config.name ||= "unit";
config.twice &&= config.twice(4);
let power = 2 ** 10;
power **= 0.5;
print(config.hooks?.start(), config.missing?.[0] ?? "none", config.name?.toUpperCase?.(), JSON.stringify(config));
try { JSON.parse("{"); } catch { print(power, 0b101, 0o17, 1_000_000); }

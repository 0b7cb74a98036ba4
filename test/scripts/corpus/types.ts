enum Mode { Off, On = 5, Auto }
enum Unit { Volt = "V" }
namespace Limits { export const high: number = 9; }
interface Named { name: string }
abstract class Part<T> implements Named {
  constructor(public readonly name: string, protected value?: T) {}
  abstract show(): string;
}
class Meter extends Part<number> { show(): string { return `${this.name} ${this.value!}${Unit.Volt}`; } }
const mode = { now: Mode.Auto } satisfies Record<string, Mode>;
print(new Meter("cell", <number>3).show(), Mode[mode.now], Limits.high as unknown);

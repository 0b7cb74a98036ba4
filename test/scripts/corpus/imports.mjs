import greet, { count, bump as increase } from "./lib/counter.mjs";
import * as everything from "./lib/index.mjs";
import legacy from "./lib/legacy.cjs";
increase();
print(greet(), count, everything.count, Object.keys(everything).sort().join(), legacy.twice(4), typeof this);

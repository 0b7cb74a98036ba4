import { isEven } from "./lib/even.mjs";
print(isEven(10), isEven(7));

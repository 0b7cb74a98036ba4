import "./index";
import { four } from "./lib";
print(four(1));

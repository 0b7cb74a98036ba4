let wrapped = new TypeError("outer", { cause: new Error("inner") });
const several = new AggregateError([wrapped], "all failed");
print(wrapped.cause.message, several.errors.length, several.message, several instanceof Error);
try { null.x; } catch (error) { print(error instanceof TypeError); }

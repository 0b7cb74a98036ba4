const limits = { low: 1, high: 9 };
const { values } = Object;
print(JSON.stringify(Object.fromEntries(Object.entries(limits).map(([key, value]) => [value, key]))));
print(values(limits).join(), Object.hasOwn(limits, "low"), Object.getOwnPropertyDescriptors(limits).low.writable);

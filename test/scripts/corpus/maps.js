const key = {}, frozen = Object.freeze({});
const map = new Map([[1, "number"], ["1", "string"], [NaN, "nan"], [key, "object"], [frozen, "frozen"]]);
map.delete(1);
map.set(1, "again").set(-0, "zero");
print(map.size, map.get(NaN), map.get(key), map.get(frozen), map.get({}), map.get(0), [...map.values()].join());
map.forEach((value, each) => { if (each !== key) map.delete(each); });
print(map.size, JSON.stringify(key), Object.keys(key).length, Object.prototype.toString.call(map));

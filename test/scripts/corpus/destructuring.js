const { id, pos: { x = 5, y }, ["k" + 1]: key, ...others } = { id: 1, pos: { y: 2 }, k1: "v", a: 3, b: 4 };
let [first, , third = 9, ...tail] = [1, 2, undefined, 4, 5];
[first, third] = [third, first];
const area = ({ w, h = w } = { w: 3 }) => w * h;
const [c, d] = "hey";
print(id, x, y, key, JSON.stringify(others), first, third, tail.join(), area(), area({ w: 2, h: 4 }), c, d);

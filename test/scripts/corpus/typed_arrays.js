const frame = Uint8Array.from([3, 1, 2, 250], (byte) => byte + 10);
let sum = 0;
for (const byte of frame) sum += byte;
print(sum, [...frame].join(), frame.slice(1, 3).join("-"), frame.map((byte) => byte * 30).join());
print(frame.reduce((a, b) => a ^ b), frame.indexOf(12), frame.filter((byte) => byte > 11).length, frame.sort().join());
print(new Int16Array(3).fill(-2, 1).reverse().join(), Float32Array.of(0.5).at(0), frame.subarray(2).includes(13));

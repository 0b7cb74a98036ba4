// Replays a plain allocation log through the allocator as WebAssembly:
//   node replay.mjs duk_alloc_pool.wasm LOG REGION_BYTES
// docs/modules.rst gives the command that builds the module.
import { readFileSync } from 'node:fs';

const [modulePath, logPath, regionBytes] = process.argv.slice(2);
const { instance } = await WebAssembly.instantiate(readFileSync(modulePath));
const pool = instance.exports;

const region = pool.memory.grow(Math.ceil(Number(regionBytes) / 65536)) * 65536;
const udata = pool.duk_alloc_pool_init_buffer(region, Number(regionBytes));
const memory = new Uint8Array(pool.memory.buffer);

function fail(message) {
    console.error(message);
    process.exit(1);
}

if (udata === 0) {
    fail('the region is too small');
}
const blocks = new Map();
let liveBytes = 0;
let peakBytes = 0;
readFileSync(logPath, 'latin1').split('\n').forEach((line, index) => {
    const [kind, ...fields] = line.trim().split(' ');
    const from = kind === 'A' ? 'NULL' : fields[0];
    const [to, size] = kind === 'F' ? ['NULL', 0] : [fields.at(-2), Number(fields.at(-1))];
    if (!['A', 'R', 'F'].includes(kind) || to === 'FAIL') {
        return;
    }
    const old = blocks.get(from) ?? { address: 0, size: 0, fill: index & 255 };
    const address = pool.duk_realloc_pool(udata, old.address, size);
    if (address === 0 && size !== 0) {
        fail(`line ${index + 1}: out of memory`);
    }
    if (!memory.subarray(address, address + Math.min(size, old.size)).every((byte) => byte === old.fill)) {
        fail(`line ${index + 1}: a block's contents changed`);
    }
    memory.fill(old.fill, address, address + size);
    blocks.delete(from);
    if (size !== 0) {
        blocks.set(to, { ...old, address, size });
    }
    liveBytes += size - old.size;
    peakBytes = Math.max(peakBytes, liveBytes);
});
console.log(`peak live bytes ${peakBytes}`);

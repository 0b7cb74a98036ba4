// TypeScript with async functions: devices share a bus through a lock, and failed reads are tried again after a pause.
// It prints: poller 136 16 164789
let seed = 9;
const next = (n: number) => (seed = (seed * 75 + 74) % 65537) % n;
const sleep = (ms: number) => new Promise<void>(resolve => setTimeout(resolve, ms));

class Bus {
    private last: Promise<unknown> = Promise.resolve();
    transfers = 0;
    read(address: number): Promise<number> {
        const result = this.last.then(async () => {
            await sleep(1);
            this.transfers++;
            if (next(8) === 0) { throw new Error(`no answer from ${address}`); }
            return address + next(100);
        });
        this.last = result.catch(() => undefined);
        return result;
    }
}

class Device {
    retries = 0;
    constructor(private readonly bus: Bus, private readonly address: number) {}
    async sample(tries = 3): Promise<number> {
        for (let attempt = 1; attempt <= tries; attempt++) {
            try {
                return await this.bus.read(this.address);
            } catch (error) {
                this.retries++;
                await sleep(attempt * 2);
            }
        }
        return -1;
    }
}

async function main(): Promise<void> {
    const bus = new Bus();
    const devices = [16, 32, 48, 64].map(address => new Device(bus, address));
    let sum = 0;
    for (let round = 0; round < 30; round++) {
        const values = await Promise.all(devices.map(device => device.sample()));
        sum = values.reduce((total, value) => (total * 31 + value + 1) % 1000003, sum);
    }
    console.log('poller', bus.transfers, devices.reduce((total, device) => total + device.retries, 0), sum);
}
main();

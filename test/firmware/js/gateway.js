// A radio gateway: packets of random length arrive at random times, and each is sent on until it is acknowledged.
var unacknowledged = {}, waiting = 0, sequence = 0, sent = 0, lost = 0;
function between(low, high) { return low + Math.floor(Math.random() * (high - low)); }
function forward(id, tries) {
    if (Math.random() < 0.7 || tries === 4) {
        if (tries === 4) { lost++; } else { sent += JSON.stringify(unacknowledged[id]).length; }
        delete unacknowledged[id];
        waiting--;
    } else {
        setTimeout(forward, 2000 << tries, id, tries + 1);
    }
}
(function receive() {
    if (waiting < 6) {
        var id = 'p' + sequence++ % 1000, bytes = [];
        for (var left = between(4, 24); left > 0; left--) { bytes.push(between(0, 256)); }
        unacknowledged[id] = { from: 'node' + between(0, 40), rssi: -between(40, 120), bytes: bytes };
        waiting++;
        setTimeout(forward, 50, id, 0);
    }
    setTimeout(receive, between(100, 20000));
})();
setInterval(function () { console.log({ sent: sent, lost: lost }); sent = lost = 0; }, 600000);

// Mesh gateway: a tree of topics with a least-recently-used cache in a linked list.
var seed = 13;
function next(n) { seed = (seed * 16807) % 2147483647; return seed % n; }
var rooms = ['hall', 'kitchen', 'attic', 'garage', 'cellar'], kinds = ['temperature', 'lux', 'motion', 'co2'];
var root = {}, cache = {}, cached = 0, hits = 0, ring = {};
ring.older = ring.newer = ring;
function unlink(entry) { entry.older.newer = entry.newer; entry.newer.older = entry.older; }
function touch(entry) { entry.older = ring.older; entry.newer = ring; ring.older.newer = entry; ring.older = entry; }
function leaf(topic) {
    return topic.split('/').reduce(function (node, name) { return node[name] || (node[name] = {}); }, root);
}
function route(topic) {
    var entry = cache[topic];
    if (entry) { hits++; unlink(entry); } else { entry = cache[topic] = { topic: topic, node: leaf(topic) }; cached++; }
    touch(entry);
    if (cached > 48) { delete cache[ring.newer.topic]; unlink(ring.newer); cached--; }
    return entry.node;
}
for (var n = 0; n < 1500; n++) {
    var topic = ['site' + next(3), rooms[next(5)], kinds[next(4)], 'unit' + next(2)].join('/');
    route(topic).last = topic.replace(/\//g, '.') + '=' + next(1000);
    if (n % 400 === 399) { delete root['site' + next(3)]; }
}
print('hits', hits, Object.keys(cache).sort()[0]);

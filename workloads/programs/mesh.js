// Objects and fractions: a radio mesh whose nodes move, with routes from Dijkstra's algorithm and smoothed link costs.
(function () {
    'use strict';
    var seed = 21, nodes = [];
    function next(n) { seed = (seed * 75 + 74) % 65537; return seed % n; }
    function Link(to, cost) { this.to = to; this.cost = cost; }
    function Node(id) { this.id = id; this.x = next(100); this.y = next(100); this.links = []; this.best = 0; this.via = null; }
    Node.prototype.distanceTo = function (other) { return Math.abs(this.x - other.x) + Math.abs(this.y - other.y); };
    Node.prototype.linkTo = function (other) {
        for (var i = 0; i < this.links.length; i++) { if (this.links[i].to === other) { return this.links[i]; } }
        return null;
    };
    Node.prototype.survey = function () {
        var self = this;
        this.links = this.links.filter(function (link) { return self.distanceTo(link.to) <= 45; });
        nodes.forEach(function (other) {
            var distance = self.distanceTo(other), link;
            if (other === self || distance > 40) { return; }
            if ((link = self.linkTo(other))) { link.cost += (distance - link.cost) * 0.25; } else { self.links.push(new Link(other, distance)); }
        });
    };
    function route(root) {
        var open = nodes.slice(), hops = 0;
        nodes.forEach(function (node) { node.best = node === root ? 0 : Infinity; node.via = null; });
        while (open.length > 0) {
            for (var nearest = 0, i = 1; i < open.length; i++) { if (open[i].best < open[nearest].best) { nearest = i; } }
            var node = open.splice(nearest, 1)[0];
            for (i = 0; i < node.links.length; i++) {
                var link = node.links[i], cost = node.best + link.cost;
                if (cost < link.to.best) { link.to.best = cost; link.to.via = node; }
            }
        }
        nodes.forEach(function (node) { for (; node.via; node = node.via) { hops++; } });
        return hops;
    }
    for (var id = 0; id < 20; id++) { nodes.push(new Node(id)); }
    for (var round = 0, total = 0; round < 14; round++) {
        var moved = nodes[next(20)];
        moved.x = (moved.x + next(15)) % 100;
        nodes.forEach(function (node) { node.survey(); });
        total += route(nodes[round % 20]);
    }
    print('mesh', total);
})();

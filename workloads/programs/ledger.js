// Records: reads lines of CSV from a meter, groups and sorts them, and writes a report as text and as JSON.
var seed = 8, METERS = ['pump', 'oven', 'lights', 'charger', 'fridge', 'heater'], history = [], hash = 0;
function next(n) { seed = (seed * 75 + 74) % 65537; return seed % n; }
function pad(value, width) { var text = String(value); while (text.length < width) { text = ' ' + text; } return text; }
function batch(hour) {
    var lines = [];
    for (var i = 0; i < 16; i++) { lines.push([hour, METERS[next(6)], next(3000), next(10) ? 'ok' : 'late'].join(',')); }
    return lines.join('\n');
}
function read(text) {
    return text.split('\n').map(function (line) {
        var fields = line.split(',');
        return { hour: +fields[0], meter: fields[1], watts: parseInt(fields[2], 10), isLate: fields[3] !== 'ok' };
    });
}
function summarize(records) {
    var groups = {};
    records.forEach(function (record) {
        var group = groups[record.meter] || (groups[record.meter] = { meter: record.meter, total: 0, peak: 0 });
        group.total += record.watts;
        group.peak = Math.max(group.peak, record.watts);
    });
    return Object.keys(groups).map(function (key) { return groups[key]; }).sort(function (a, b) { return b.total - a.total || (a.meter < b.meter ? -1 : 1); });
}
for (var hour = 0; hour < 30; hour++) {
    var summary = summarize(read(batch(hour)).filter(function (record) { return !record.isLate; })), report = '';
    for (var i = 0; i < summary.length; i++) { report += pad(summary[i].meter.toUpperCase(), 8) + pad(summary[i].total, 7) + pad(summary[i].peak, 6) + '\n'; }
    history.push(JSON.stringify(summary.slice(0, 2)));
    if (history.length > 8) { report += JSON.parse(history.shift())[0].meter; }
    for (i = 0; i < report.length; i += 3) { hash = (hash * 31 + report.charCodeAt(i)) % 1000003; }
}
print('ledger', hash, history.length);

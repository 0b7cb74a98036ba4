// before.js, with its readings in a typed array, and only the last answer kept.
var kept = new Int16Array(180), answered, taken = 0, reports = 0;
function measure() {
    kept[taken++ % 180] = sensor();
}
function onReply(request) { answered = request; }
function send(text) {
    setTimeout(onReply, 300, { id: 'report-' + reports++, text: text });
}
function report() {
    for (var sum = 0, i = 0; i < Math.min(taken, 180); i++) { sum += kept[i]; }
    send('mean ' + (sum / i / 10).toFixed(2) + ' after ' + taken);
}
setInterval(measure, 10000);
setInterval(report, 120000);
function sensor() { return 200 + taken % 37; }

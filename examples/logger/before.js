// Every two minutes, reports the mean of the last half hour.
var kept = [], answered = {}, taken = 0, reports = 0;
function measure() {
    kept[taken++ % 180] = { time: new Date().toJSON(), tenths: sensor() };
}
function send(text) {
    var request = { id: 'report-' + reports++, text: text };
    request.onReply = function () { answered[request.id] = request.text; };
    setTimeout(request.onReply, 300);
}
function report() {
    for (var sum = 0, i = 0; i < kept.length; i++) { sum += kept[i].tenths; }
    send('mean ' + (sum / i / 10).toFixed(2) + ' after ' + taken);
}
setInterval(measure, 10000);
setInterval(report, 120000);
function sensor() { return 200 + taken % 37; }

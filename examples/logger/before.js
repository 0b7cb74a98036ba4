// Takes a reading every ten seconds, and reports the mean of the last half hour every two minutes.
var readings = [], answered = {}, taken = 0, reports = 0;
function measure() {
    readings[taken % 180] = { time: new Date().toISOString(), tenths: 200 + taken++ % 37 };
}
function send(text) {
    var request = { id: 'report-' + reports++, text: text };
    request.onReply = function () { answered[request.id] = request.text; };
    setTimeout(request.onReply, 300);
}
function report() {
    for (var sum = 0, i = 0; i < readings.length; i++) { sum += readings[i].tenths; }
    send('mean ' + (sum / i / 10).toFixed(2) + ' after ' + taken);
}
setInterval(measure, 10000);
setInterval(report, 120000);

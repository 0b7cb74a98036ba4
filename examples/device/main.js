// Waters a greenhouse: reads the soil every second, runs a pump when it is dry, and reports every half minute.
var Average = require('./lib/average');

var SOIL = 0, PUMP = 4;
var DRY_PERCENT = 35, PUMP_MS = 5000, REPORTS = 10;

var moisture = new Average(8);
var events = [];
var isPumping = false;
var reportsSent = 0;

// One bad reading must not stop the controller.
function guarded(handler) {
  return function () {
    try {
      handler();
    } catch (error) {
      events.push({ fault: error.message });
    }
  };
}

function setPump(isOn) {
  isPumping = isOn;
  board.writePin(PUMP, isOn);
  events.push({ pump: isOn, moisture: Math.round(moisture.value()) });
}

var sampling = setInterval(guarded(function sample() {
  var percent = board.readPercent(SOIL);
  if (percent < 0) {
    throw new Error('no answer from the soil sensor');
  }
  moisture.add(percent);
  if (moisture.value() < DRY_PERCENT && !isPumping) {
    setPump(true);
    setTimeout(guarded(function stopPump() { setPump(false); }), PUMP_MS);
  }
}), 1000);

var reporting = setInterval(guarded(function report() {
  print(JSON.stringify({ report: ++reportsSent, moisture: moisture.value().toFixed(1), events: events }));
  events = [];
  if (reportsSent === REPORTS) {
    clearInterval(sampling);
    clearInterval(reporting);
  }
}), 30000);

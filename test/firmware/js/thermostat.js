// A thermostat: noisy readings, faults that are caught, and a short history of what the relay did.
var history = [], degrees = 20, isHeating = false;
function read() {
    if (Math.random() < 0.02) { throw new RangeError('sensor ' + Math.floor(Math.random() * 4) + ' timed out'); }
    return (degrees += (isHeating ? 0.05 : -0.03) + (Math.random() - 0.5) / 10);
}
function remember(what) {
    if (history.push(new Date().toISOString() + ' ' + what) > 12) { history.shift(); }
}
setInterval(function () {
    try {
        var shouldHeat = read() < (isHeating ? 21 : 19.5);
        if (shouldHeat !== isHeating) { remember((isHeating = shouldHeat) ? 'on' : 'off at ' + degrees.toFixed(1)); }
    } catch (error) {
        remember(error.message);
    }
}, 10000);
setInterval(function () { print(history.join('; ')); }, 3600000);

// Measures the battery whenever the button is pressed. button_board.c calls onButton, and supplies adc.
const BATTERY = 2, SAMPLES = 4;

async function batteryMillivolts() {
  let sum = 0;
  for (let i = 0; i < SAMPLES; i++) {
    sum += await adc.convert(BATTERY);
  }
  return Math.round(sum / SAMPLES);
}

async function onButton(presses) {
  try {
    print(`press ${presses}: ${await batteryMillivolts()} mV`);
  } catch (error) {
    print(`press ${presses}: ${error.message}`);
  }
}

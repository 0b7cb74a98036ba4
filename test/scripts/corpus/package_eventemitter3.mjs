import EventEmitter from "eventemitter3";
class Button extends EventEmitter { press(times) { return this.emit("press", times); } }
const button = new Button();
button.once("press", (times) => print("once", times)).on("press", (times) => print("on", times));
print(button.press(1), button.press(2), button.removeAllListeners().press(3));

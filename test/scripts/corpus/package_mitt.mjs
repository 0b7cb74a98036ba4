import mitt from "mitt";
const bus = mitt();
bus.on("*", (type, event) => print(type, event.level));
bus.emit("alarm", { level: 3 });

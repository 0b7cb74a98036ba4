class Device {
  name = "base";
  async start() { return this.name; }
}
class Radio extends Device {
  send = async (...words) => `${await this.start()}: ${words.join(" ")}`;
  async start() { return (await super.start()).toUpperCase(); }
}
const { send } = new Radio();
send("a", "b").then(print);

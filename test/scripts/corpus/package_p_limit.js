const limit = require("p-limit")(2);
const job = (id, ms) => limit(async () => {
  print("start", id, limit.activeCount);
  await new Promise((resolve) => setTimeout(resolve, ms));
  return id;
});
Promise.all([job("a", 150), job("b", 10), job("c", 10), job("d", 10)]).then((ids) => print(ids.join()));

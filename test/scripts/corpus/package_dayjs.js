const dayjs = require("dayjs");
dayjs.extend(require("dayjs/plugin/utc"));
let start = dayjs.utc("2024-01-31T10:30:00Z");
print(start.add(1, "month").format("ddd D MMM YYYY HH:mm"), start.diff("2024-01-01T00:00:00Z", "day"));

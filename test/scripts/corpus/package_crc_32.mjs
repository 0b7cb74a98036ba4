import crc from "crc-32";
import ms from "ms";
print((crc.str("123456789") >>> 0).toString(16), ms("2h"), ms(90000, { long: true }));

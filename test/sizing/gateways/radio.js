setInterval(function () { onPacket(new Uint8Array(200)); }, 50);

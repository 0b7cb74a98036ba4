print(new Date().getHours(), new Date().toISOString(), JSON.stringify([12345678901]));
try { null.pin; } catch (error) { print(error.message); }
print(Duktape.enc('jx', Duktape.dec('jx', '(0x1234)')));

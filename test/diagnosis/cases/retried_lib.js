exports.go = function go() { print('went'); };
if (!ready) throw new Error('too early');

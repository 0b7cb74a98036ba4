const show = (...values) => print(JSON.stringify(values));
const stamp = /(?<hour>\d+):(?<minute>\d+)(?:-\k<hour>)?/g;
show(stamp.source, stamp.flags, [...'8:05-8 9:30'.matchAll(stamp)].map((match) => [match[0], match.groups]));
show('8:05'.replace(stamp, '$<minute>/$1'), '8:05'.replace(stamp, (...values) => values.pop().hour));
show(/a.b/s.test('a\nb'), /a.b/.test('a\nb'), /a/s.dotAll, String(/a/sy));
show('a😀é'.match(/./gu), /^\p{L}+$/u.test('été'), /^[😀-😎]$/u.test('😄'), '😀😀'.split(/(?:)/u), '😀'.replace(/(?:)/gu, '-'));
const token = /\d+|[a-z]+/y;
for (let match; (match = token.exec('12ab 3')); ) show(match[0], match.index, match.length, token.lastIndex);
show(token.lastIndex, 'aaba'.replace(/a/gy, 'x'), 'ba'.search(/a/y));
for (const [pattern, flags] of [['^.$', 'u'], ['^.+$', 's'], ['\\n', 'y'], ['(?<face>[^a\\n])', 'u']]) {
  const computed = new RegExp(pattern, flags);
  show(computed.flags, computed.test('😀'), computed.test('a\n'), computed.exec('😀')?.groups);
}

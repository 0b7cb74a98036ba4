[/^(\d*,?)+$/, /(a*)*b/, /(a*)+/, /(a*?)*/, /(?:a|)*?b/, /(|a)+b/, /(?:(?:a|b)*)*?c/, /((a*)(b*))*$/, /(?:(?=a)|b)*/, /(a|b?){2,}c/
].forEach(function (pattern) {
  print(pattern, JSON.stringify(['', 'aa', 'aab', 'abbac', '7,42'].map(function (text) { return pattern.exec(text); })));
});

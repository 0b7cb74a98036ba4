// Gives regular expressions named groups and the flags s, u and y. The engine runs a pattern in ES5 that matches the
// same texts, and the methods of RegExp and String are wrapped so that the object behaves like the one that was typed.

// Rewrites named groups and the flag y, at build time or on the device. `names` has the numbers of each name's groups.
function $babel_plainGroups(source, flags) {
  var names,
    count = 0;
  var pattern = source.replace(/\\[^]|\[(?:\\[^]|[^\]\\])*\]|\((?!\?)|\(\?<([^=!>][^>]*)>/g, function (text, name) {
    if (text.charAt(0) !== "(") return text;
    count++;
    if (name) {
      names = names || Object.create(null);
      names[name] = (names[name] || []).concat(count);
    }
    return "(";
  });
  if (names) {
    pattern = pattern.replace(/\\k<([^>]*)>|\\[^]/g, function (text, name) {
      if (name && !names[name]) throw new SyntaxError("no group is named " + name);
      return name ? "(?:\\" + names[name].join("\\") + ")" : text;
    });
  }
  if (flags.indexOf("y") < 0) return { pattern: pattern, flags: flags, names: names };
  // This always matches at lastIndex, so the engine searches no further. The last group says that the pattern failed.
  return { pattern: "(?:" + pattern + ")|()", flags: flags.replace(/[gy]/g, "") + "g", names: names };
}

// Makes `plain` stand for the expression with this source, flags and group names.
var $babel_regExp = (function () {
  "use strict";
  var Plain = RegExp,
    methods = RegExp.prototype,
    plainExec = methods.exec;
  var TYPED = Symbol("typed");
  var plainSource = Object.getOwnPropertyDescriptor(methods, "source").get;
  var plainFlags = Object.getOwnPropertyDescriptor(methods, "flags").get;

  function extend(plain, source, flags, names) {
    return Object.defineProperty(plain, TYPED, { value: { source: source, flags: flags, names: names } });
  }

  function isExtended(value) {
    return value instanceof Plain && TYPED in value;
  }

  function has(expression, flag) {
    return isExtended(expression) && expression[TYPED].flags.indexOf(flag) >= 0;
  }

  function define(object, key, value) {
    Object.defineProperty(object, key, { value: value, writable: true, configurable: true });
  }

  function defineGetter(key, getter) {
    Object.defineProperty(methods, key, { get: getter, configurable: true });
  }

  function groupsOf(match, names) {
    var groups = Object.create(null);
    for (var name in names) {
      for (var i = 0; i < names[name].length && groups[name] === undefined; i++) groups[name] = match[names[name][i]];
    }
    return groups;
  }

  function exec(text) {
    var match = plainExec.call(this, text);
    if (!match || !isExtended(this)) return match;
    if (has(this, "y") && match.pop() !== undefined) {
      this.lastIndex = 0;
      return null;
    }
    match.groups = this[TYPED].names && groupsOf(match, this[TYPED].names);
    return match;
  }

  function afterCharacter(expression, text, index) {
    return index + ((has(expression, "u") || has(expression, "v")) && text.codePointAt(index) > 0xffff ? 2 : 1);
  }

  // Calls `take` with the first match, or with each if the expression is global.
  function eachMatch(expression, text, take) {
    var isGlobal = has(expression, "g");
    if (isGlobal) expression.lastIndex = 0;
    for (var match; (match = expression.exec(text));) {
      if (isGlobal && match[0] === "") expression.lastIndex = afterCharacter(expression, text, expression.lastIndex);
      take(match);
      if (!isGlobal) break;
    }
  }

  function filledIn(template, match) {
    return template.replace(/\$(?:[$&`']|(\d)(\d?)|<([^>]*)>)/g, function (text, first, second, name) {
      if (name !== undefined) return match.groups ? match.groups[name] || "" : text;
      if (first) {
        if (second && first + second > 0 && first + second < match.length) return match[Number(first + second)] || "";
        return first > 0 && first < match.length ? (match[first] || "") + second : text;
      }
      if (text === "$`") return match.input.slice(0, match.index);
      if (text === "$'") return match.input.slice(match.index + match[0].length);
      return text === "$&" ? match[0] : "$";
    });
  }

  // A copy of an extended expression, whose flags may differ only in g.
  function copyOf(expression, flags) {
    var typed = expression[TYPED];
    var plain = flags.replace(/[^im]/g, "") + (/[gy]/.test(flags) ? "g" : "");
    return extend(new Plain(plainSource.call(expression), plain), typed.source, flags, typed.names);
  }

  var ofStrings = {
    match: function (text, expression) {
      if (!has(expression, "g")) return expression.exec(text);
      var all = [];
      eachMatch(expression, text, function (match) {
        all.push(match[0]);
      });
      return all.length ? all : null;
    },
    replace: function (text, expression, replacement) {
      var result = "",
        done = 0;
      eachMatch(expression, text, function (match) {
        result += text.slice(done, match.index);
        done = match.index + match[0].length;
        if (typeof replacement !== "function") result += filledIn(String(replacement), match);
        else result += String(replacement.apply(undefined, match.concat(match.index, text, match.groups || [])));
      });
      return result + text.slice(done);
    },
    search: function (text, expression) {
      var before = expression.lastIndex;
      expression.lastIndex = 0;
      var match = expression.exec(text);
      expression.lastIndex = before;
      return match ? match.index : -1;
    },
    split: function (text, expression, limit) {
      var finder = copyOf(expression, expression.flags + "g"),
        parts = [],
        done = 0,
        at = 0;
      if (text === "" && finder.exec(text)) return parts;
      while (at < text.length) {
        finder.lastIndex = at;
        var match = finder.exec(text);
        if (match ? match.index === text.length : !has(finder, "y")) break;
        if (!match || finder.lastIndex === done) {
          at = afterCharacter(finder, text, at);
        } else {
          parts = parts.concat(text.slice(done, match.index), match.slice(1));
          at = done = finder.lastIndex;
        }
      }
      return parts.concat(text.slice(done)).slice(0, limit === undefined ? limit : limit >>> 0);
    },
  };

  function Extended(pattern, flags) {
    var isCopy = pattern instanceof Plain,
      made;
    if (isCopy && flags === undefined && !(this instanceof Plain)) return pattern;
    var source = isCopy ? pattern.source : pattern === undefined ? "" : String(pattern);
    flags = flags !== undefined ? String(flags).split("").sort().join("") : isCopy ? pattern.flags : "";
    if (isExtended(pattern) && pattern.flags.replace("g", "") === flags.replace("g", "")) {
      made = copyOf(pattern, flags);
    } else if (extend.translate && (/[suy]/.test(flags) || /\(\?<[^=!]/.test(source))) {
      var plain = extend.translate(source, flags);
      made = extend(new Plain(plain.pattern, plain.flags), plain.source, flags, plain.names);
    } else {
      made = new Plain(source, flags);
    }
    // A subclass passes its own object.
    return this instanceof Plain ? Object.setPrototypeOf(made, Object.getPrototypeOf(this)) : made;
  }

  Object.keys(ofStrings).forEach(function (name) {
    var plain = String.prototype[name],
      extended = ofStrings[name];
    define(String.prototype, name, function (expression, other) {
      return isExtended(expression) ? extended(String(this), expression, other) : plain.call(this, expression, other);
    });
  });
  define(methods, "exec", exec);
  define(methods, "test", function test(text) {
    return this.exec(text) !== null;
  });
  define(methods, "constructor", Extended);
  defineGetter("source", function () {
    return isExtended(this) ? this[TYPED].source : plainSource.call(this);
  });
  defineGetter("flags", function () {
    return isExtended(this) ? this[TYPED].flags : plainFlags.call(this);
  });
  var plainGlobal = Object.getOwnPropertyDescriptor(methods, "global").get;
  defineGetter("global", function () {
    return isExtended(this) ? has(this, "g") : plainGlobal.call(this);
  });
  defineGetter("dotAll", function () {
    return has(this, "s");
  });
  defineGetter("unicode", function () {
    return has(this, "u");
  });
  defineGetter("sticky", function () {
    return has(this, "y");
  });
  Object.defineProperty(Extended, "name", { value: "RegExp" }).prototype = methods;
  RegExp = Extended;
  return extend;
})();

// Lets RegExp() take the flags s, u and y and named groups in a pattern that a script computes.
var $babel_translatePattern = ($babel_regExp.translate = (function () {
  "use strict";
  var PAIR = "[\\ud800-\\udbff][\\udc00-\\udfff]";
  var CHARACTER = /\\u\{[\da-f]+\}|\\ud[89ab]..\\ud[c-f]..|[\ud800-\udbff][\udc00-\udfff]|\\u....|\\x..|\\c.|\\?[^]/gi;
  var PART = RegExp("\\[(?:\\\\[^]|[^\\]\\\\])*\\]|" + CHARACTER.source, "gi");
  var CONTROLS = { b: 8, t: 9, n: 10, v: 11, f: 12, r: 13, 0: 0 };

  function codeOf(character) {
    if (character.charAt(0) !== "\\") return character.codePointAt(0);
    if (character.length === 2) return character[1] in CONTROLS ? CONTROLS[character[1]] : character.charCodeAt(1);
    if (character[1] === "c") return character.charCodeAt(2) % 32;
    var codes = character.match(/[\da-f]+/gi).map(function (digits) {
      return parseInt(digits, 16);
    });
    return String.fromCodePoint.apply(null, codes).codePointAt(0);
  }

  function range(first, last) {
    return [first, last]
      .map(function (code) {
        return "\\u" + (0x10000 + code).toString(16).slice(1);
      })
      .join("-");
  }

  // The alternatives that match the pairs of surrogates from one character above U+FFFF to another.
  function pairs(first, last) {
    var low = String.fromCodePoint(first),
      high = String.fromCodePoint(last);
    var lead = low.charCodeAt(0),
      lastLead = high.charCodeAt(0);
    function both(leads, trails) {
      return "[" + leads + "][" + trails + "]";
    }
    if (lead === lastLead) return [both(range(lead, lead), range(low.charCodeAt(1), high.charCodeAt(1)))];
    return [
      both(range(lead, lead), range(low.charCodeAt(1), 0xdfff)),
      both(range(lastLead, lastLead), range(0xdc00, high.charCodeAt(1))),
    ].concat(lastLead - lead > 1 ? both(range(lead + 1, lastLead - 1), range(0xdc00, 0xdfff)) : []);
  }

  function unicodeClass(text) {
    var isNegated = text[1] === "^",
      items = text.slice(isNegated ? 2 : 1, -1).match(CHARACTER) || [];
    var units = "",
      choices = [];
    for (var i = 0; i < items.length; i++) {
      if (/^\\[dswDSW]$/.test(items[i])) {
        units += items[i];
        if (/[DSW]/.test(items[i])) choices.push(PAIR);
        continue;
      }
      var first = codeOf(items[i]),
        last = items[i + 1] === "-" && i + 2 < items.length ? codeOf(items[(i += 2)]) : first;
      if (first <= 0xffff) units += range(first, Math.min(last, 0xffff));
      if (last > 0xffff) choices = choices.concat(pairs(Math.max(first, 0x10000), last));
    }
    var members = choices.concat("(?!" + PAIR + ")[" + units + "]").join("|");
    return isNegated ? "(?:(?!" + members + ")(?:" + PAIR + "|(?!" + PAIR + ")[^]))" : "(?:" + members + ")";
  }

  return function (source, flags) {
    var plain = $babel_plainGroups(source, flags),
      isUnicode = /u/.test(flags);
    if (isUnicode && /(?:^|[^\\])(?:\\\\)*\\[pP]/.test(source)) throw new SyntaxError("\\p needs a constant pattern");
    plain.pattern = plain.pattern.replace(PART, function (part) {
      if (part === ".") part = /s/.test(flags) ? "[^]" : "[^\\n\\r\\u2028\\u2029]";
      if (!isUnicode) return part;
      if (/^\\[DSW]|^\\u|^[\ud800-\udbff]/.test(part)) part = "[" + part + "]";
      return part[0] === "[" ? unicodeClass(part) : part;
    });
    plain.flags = plain.flags.replace("s", "").replace("u", "");
    plain.source =
      source.replace(/\\[^]|\[(?:\\[^]|[^\]\\])*\]|(\/)/g, function (part, slash) {
        return slash ? "\\/" : part;
      }) || "(?:)";
    return plain;
  };
})());

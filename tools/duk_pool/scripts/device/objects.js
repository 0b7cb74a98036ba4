// Helpers for classes, objects and modules. Those that Babel has too keep its contract. Babel's own test the engine
// and rewrite themselves when they are first called, which takes heap, and use parts of Reflect that Duktape lacks.

var $babel_getPrototypeOf = Object.getPrototypeOf;

var $babel_setPrototypeOf = Object.setPrototypeOf;

function $babel_isNativeReflectConstruct() {
  return false;
}

function $babel_toPropertyKey(value) {
  if (Object(value) !== value) return typeof value === "symbol" ? value : String(value);
  var holder = Object.create(null);
  holder[value] = true;
  return Object.keys(holder).concat(Object.getOwnPropertySymbols(holder))[0];
}

function $babel_defineProperty(object, key, value) {
  return Object.defineProperty(object, key, { value: value, enumerable: true, configurable: true, writable: true });
}

function $babel_callSuper(self, derived, values) {
  return $babel_possibleConstructorReturn(self, Object.getPrototypeOf(derived).apply(self, values));
}

function $babel_construct(constructor, values) {
  return Reflect.construct(constructor, values);
}

// A constructor in C ignores `this` and makes an object of its own, which must then get the prototype of the subclass.
function $babel_wrapNativeSuper(base) {
  if (String(base).indexOf("[native code]") < 0) return base;
  function Wrapper() {
    var made = base === Object ? this : Reflect.construct(base, arguments);
    return Object.setPrototypeOf(made, Object.getPrototypeOf(this));
  }
  Wrapper.prototype = base.prototype;
  return Object.setPrototypeOf(Wrapper, base);
}

function $babel_inheritedProperty(object, key) {
  for (var found; object && !found; object = Object.getPrototypeOf(object)) {
    found = Object.getOwnPropertyDescriptor(object, key);
  }
  return found;
}

// super[key]
function $babel_get(base, key, self) {
  var found = $babel_inheritedProperty(base, key);
  return found && (found.get ? found.get.call(self) : found.value);
}

// super[key] = value
function $babel_set(base, key, value, self, isStrict) {
  var found = $babel_inheritedProperty(base, key);
  var own = Object.getOwnPropertyDescriptor(self, key);
  if (found && found.set) {
    found.set.call(self, value);
  } else if ((!found || found.writable) && (own ? own.writable : Object.isExtensible(self))) {
    if (own) self[key] = value;
    else $babel_defineProperty(self, key, value);
  } else if (isStrict) {
    throw new TypeError("not writable");
  }
  return value;
}

function $babel_copyProperties(target, source, excluded) {
  var keys = Reflect.ownKeys((source = Object(source)));
  for (var i = 0; i < keys.length; i++) {
    if (excluded.indexOf(keys[i]) < 0 && Object.prototype.propertyIsEnumerable.call(source, keys[i])) {
      $babel_defineProperty(target, keys[i], source[keys[i]]);
    }
  }
  return target;
}

// The arguments after the target alternate between what is spread and a piece of the literal, which may have getters.
function $babel_objectSpread2(target) {
  for (var i = 1; i < arguments.length; i++) {
    var source = arguments[i];
    if (i % 2) $babel_copyProperties(target, source, []);
    for (var keys = i % 2 ? [] : Reflect.ownKeys(source), k = 0; k < keys.length; k++) {
      Object.defineProperty(target, keys[k], Object.getOwnPropertyDescriptor(source, keys[k]));
    }
  }
  return target;
}

function $babel_objectWithoutProperties(source, excluded) {
  if (source === null || source === undefined) throw new TypeError("cannot destructure " + source);
  return $babel_copyProperties({}, source, excluded.map($babel_toPropertyKey));
}

// Babel uses this only for { ...rest } = source.
function $babel_extends(target, source) {
  return $babel_copyProperties(target, source, []);
}

// No compiler makes this property configurable, so that tells our modules from CommonJS that was compiled earlier.
function $babel_markModule(exports) {
  Object.defineProperty(exports, "__esModule", { value: true, configurable: true });
}

function $babel_isModule(exports, importsAsNode) {
  if (!exports || !exports.__esModule) return false;
  var mark = Object.getOwnPropertyDescriptor(exports, "__esModule");
  return !importsAsNode || (mark && mark.configurable && !mark.writable);
}

function $babel_interopRequireDefault(exports, importsAsNode) {
  return $babel_isModule(exports, importsAsNode) ? exports : { default: exports };
}

function $babel_interopRequireWildcard(exports, importsAsNode) {
  if ($babel_isModule(exports, importsAsNode)) return exports;
  var namespace = Object.create(null);
  for (var keys = Object(exports) === exports ? Object.keys(exports) : [], i = 0; i < keys.length; i++) {
    if (keys[i] !== "default")
      Object.defineProperty(namespace, keys[i], Object.getOwnPropertyDescriptor(exports, keys[i]));
  }
  namespace.default = exports;
  return namespace;
}

function $babel_lacks(feature) {
  throw new TypeError("Duktape does not support " + feature);
}

// Stands for a BigInt constant, and throws when a script calculates with it, compares it or prints it.
var $babel_bigInt = (function () {
  var fail = $babel_lacks.bind(null, "BigInt");
  var constant = { valueOf: fail, toString: fail, toJSON: fail };
  return function (value) {
    return typeof BigInt === "function" && arguments.length ? BigInt(value) : constant;
  };
})();

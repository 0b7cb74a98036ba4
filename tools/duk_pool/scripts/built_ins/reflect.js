// Duktape's Reflect throws if it is given a symbol, a receiver or a new target. The handlers of proxies pass those on.
(function () {
  "use strict";
  var plainConstruct = Reflect.construct;

  function checked(target) {
    if (Object(target) !== target) throw new TypeError("the target is not an object");
    return target;
  }

  function inherited(object, key) {
    for (var found; object && !found; object = Object.getPrototypeOf(object)) {
      found = Object.getOwnPropertyDescriptor(object, key);
    }
    return found;
  }

  Reflect.get = function get(target, key) {
    var found = inherited(checked(target), key);
    return found && found.get && arguments.length > 2 ? found.get.call(arguments[2]) : target[key];
  };

  Reflect.set = function set(target, key, value) {
    var found = inherited(checked(target), key);
    var receiver = arguments.length > 3 ? arguments[3] : target;
    if (found && found.set) {
      found.set.call(receiver, value);
      return true;
    }
    if ((found && !found.writable) || Object(receiver) !== receiver) return false;
    var own = Object.getOwnPropertyDescriptor(receiver, key);
    if (own ? !own.writable : !Object.isExtensible(receiver)) return false;
    // An assignment reaches the trap of a proxy, and the elements of a typed array.
    if (receiver === target) target[key] = value;
    else if (own) Object.defineProperty(receiver, key, { value: value });
    else Object.defineProperty(receiver, key, { value: value, writable: true, enumerable: true, configurable: true });
    return true;
  };

  Reflect.has = function has(target, key) {
    return key in checked(target);
  };

  Reflect.deleteProperty = function deleteProperty(target, key) {
    var own = Object.getOwnPropertyDescriptor(checked(target), key);
    return (!own || own.configurable) && delete target[key];
  };

  // A constructor in C ignores `this` and makes an object of its own.
  Reflect.construct = function construct(target, values) {
    if (arguments.length < 3 || arguments[2] === target) return plainConstruct(target, values);
    var prototype = Object(arguments[2].prototype) === arguments[2].prototype ? arguments[2].prototype : Object.prototype;
    if (String(target).indexOf("[ecmascript code]") < 0) {
      return Object.setPrototypeOf(plainConstruct(target, values), prototype);
    }
    var self = Object.create(prototype);
    var result = target.apply(self, values);
    return Object(result) === result ? result : self;
  };
})();

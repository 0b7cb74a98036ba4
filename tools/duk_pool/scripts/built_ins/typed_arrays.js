// Typed arrays get the methods of arrays that mean the same for them. With toString, they become text such as "1,2".
"toString join indexOf lastIndexOf forEach every some reduce reduceRight reverse".split(" ").forEach(function (name) {
  var method = { value: Array.prototype[name], writable: true, configurable: true };
  Object.defineProperty(Object.getPrototypeOf(Uint8Array.prototype), name, method);
});

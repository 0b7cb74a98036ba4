// The mean of the last `length` values.
function Average(length) {
  this.length = length;
  this.values = [];
}

Average.prototype.add = function (value) {
  if (this.values.push(value) > this.length) {
    this.values.shift();
  }
};

Average.prototype.value = function () {
  return this.values.reduce(function (sum, value) { return sum + value; }, 0) / this.values.length;
};

module.exports = Average;

class Shape {
  static made = 0;
  sides = 0;
  static { Shape.kind = "shape"; }
  constructor(name) { this.name = name; Shape.made++; }
  get label() { return `${this.name}/${this.sides}`; }
  set label(text) { this.name = text; }
  static of(name) { return new this(name); }
}
const shape = Shape.of("dot");
shape.label = "point";
print(shape.label, Shape.made, Shape.kind, Object.keys(shape).join(), Object.keys(Shape.prototype).length);
try { Shape(); } catch (error) { print(error.name); }

// Parallel coordinates, for three or more objectives. Each has an upright axis, with its best value at the top.

class Parallel {
  constructor(data) {
    this.data = data;
    const all = data.series.flatMap(s => s.points);
    this.ends = data.measures.map((m, axis) => {
      const ends = extent(all.map(p => p.all[axis]));
      return m.maximize ? ends.reverse() : ends;
    });
  }

  x(axis) { return this.margin + axis / (this.ends.length - 1) * (this.width - 2 * this.margin); }

  y(axis, p) {
    const [best, worst] = this.ends[axis];
    return 38 + (best === worst ? 0.5 : (p.all[axis] - best) / (worst - best)) * (this.height - 58);
  }

  // distance is that of a point's line from a place on the chart, measured upright.
  distance(p, x, y) {
    const along = Math.max(0, Math.min(this.ends.length - 1, (x - this.margin) / (this.x(1) - this.x(0))));
    const axis = Math.min(this.ends.length - 2, Math.floor(along)), share = along - axis;
    return Math.abs((1 - share) * this.y(axis, p) + share * this.y(axis + 1, p) - y);
  }

  trace(g, p) {
    g.beginPath();
    this.ends.forEach((_, axis) => g.lineTo(this.x(axis), this.y(axis, p)));
    g.stroke();
  }

  paint() {
    const {g, width, height} = freshCanvas($('lines')), room = width / this.ends.length;
    Object.assign(this, {width, height, margin: Math.min(60, room / 2)});
    for (const s of this.data.series.toSorted((a, b) => a.layer - b.layer)) {
      Object.assign(g, {strokeStyle: s.colour, globalAlpha: Math.max(0.06, Math.min(0.8, 4 / Math.sqrt(s.points.length)))});
      g.setLineDash(s.layer ? [6, 3 * s.layer] : []);
      for (const p of s.points) this.trace(g, p);
    }
    Object.assign(g, {globalAlpha: 1, fillStyle: '#333', textAlign: 'center'});
    this.ends.forEach(([best, worst], axis) => {
      const x = this.x(axis), widest = 2 * this.margin - 4;
      g.fillRect(x, 38, 1, height - 58);
      g.fillText(this.data.measures[axis].name, x, 14, widest);
      g.fillText(plain(best), x, 32, widest);
      g.fillText(plain(worst), x, height - 6, widest);
    });
  }

  point(p) {
    const {g} = freshCanvas($('line'));
    g.lineWidth = 2.5;
    this.trace(g, p);
  }
}

// The front is painted once for each size; a selection only moves the marker.

const $ = id => document.getElementById(id);
const shapes = ['●', '□', '○', '△'];
const shapeOf = series => series.layer && 1 + (series.layer - 1) % 3;

// add appends an element whose text is never read as markup.
function add(parent, tag, text = '', className = '') {
  return parent.appendChild(Object.assign(document.createElement(tag), {textContent: text, className}));
}

function ticks(low, high, most) {
  const least = (high - low) / Math.max(2, most), power = 10 ** Math.floor(Math.log10(least));
  const step = power * [1, 2, 5, 10].find(k => k * power >= least);
  return multiples(step, low, high);
}

function multiples(step, low, high) {
  const first = Math.ceil(low / step);
  return Array.from({length: Math.floor(high / step) - first + 1}, (_, i) => (first + i) * step + 0);
}

const extent = values => [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];

// range holds all the values, and as much of the bounds as leaves the values half of an axis.
function range(values, bounds) {
  const [least, most] = extent(values), room = (most - least || Math.abs(most)) / 2;
  const [low, high] = extent([least, most, ...bounds.map(v => Math.max(least - room, Math.min(most + room, v)))]);
  const margin = (high - low || Math.abs(high) || 1) * 0.05;
  return [low - margin, high + margin];
}

function mark(g, shape, x, y, r) {
  g.beginPath();
  if (shape % 2 === 0) g.arc(x, y, r, 0, 2 * Math.PI);
  else if (shape === 1) g.rect(x - r, y - r, 2 * r, 2 * r);
  else for (const [dx, dy] of [[0, -1.4], [1.2, 0.7], [-1.2, 0.7]]) g.lineTo(x + r * dx, y + r * dy);
  g.closePath();
}

// freshCanvas clears one, and returns its context and its size in CSS pixels.
function freshCanvas(canvas) {
  const {clientWidth: width, clientHeight: height} = canvas, g = canvas.getContext('2d');
  const density = Math.max(2, devicePixelRatio); // enough for paper
  Object.assign(canvas, {width: width * density, height: height * density});
  g.scale(density, density);
  g.font = '12px system-ui, sans-serif';
  return {g, width, height};
}

// A Front is a scatter of two of the objectives, by their places. It gives each point its x and y.
class Front {
  constructor(data, pair) {
    Object.assign(this, {data, axes: pair.map(axis => data.axes[axis]), isLevel: data.measures[pair[1]].absent});
    for (const p of data.series.flatMap(s => s.points)) [p.x, p.y] = pair.map(axis => p.all[axis]);
    const all = data.series.flatMap(s => s.points.map(p => [p.x, p.y])), bounds = data.series.flatMap(s => s.bound ?? []);
    const {baseline} = data.series.find(s => s.points.length).result;
    this.plan = baseline && data.measures.slice(0, 2).map(m => baseline[m.name]);
    if (this.plan) all.push(this.plan);
    [this.xs, this.ys] = [0, 1].map(axis => range(all.map(p => p[axis]), bounds.map(p => p[axis])));
  }

  x(v) { return this.left + (v - this.xs[0]) / (this.xs[1] - this.xs[0]) * (this.right - this.left); }
  y(v) { return this.bottom - (v - this.ys[0]) / (this.ys[1] - this.ys[0]) * (this.bottom - this.top); }

  // ticksOf returns round values in an axis's own unit, each with its label.
  ticksOf(axis, [low, high], most) {
    const {scale} = this.axes[axis];
    return ticks(low / scale, high / scale, most).map(v => [v * scale, short(v)]);
  }

  paint(deadline, budget) {
    const {g, width, height} = freshCanvas($('plot'));
    const levels = this.isLevel ? [] : this.ticksOf(1, this.ys, Math.min(8, height / 36));
    const left = 12 + Math.max(0, ...levels.map(([, label]) => g.measureText(label).width));
    Object.assign(this, {left, right: width - 14, top: 24, bottom: height - 40});
    this.paintAxes(g, levels);
    g.beginPath();
    g.rect(left, this.top, this.right - left, this.bottom - this.top);
    g.clip();
    g.fillStyle = '#0002';
    g.fillRect(Math.max(0, this.x(deadline)), 0, width, height);
    g.fillRect(0, 0, width, Math.min(height, this.y(budget)));
    for (const s of this.data.series.toSorted((a, b) => b.layer - a.layer)) this.paintSeries(g, s);
    if (this.plan) this.paintPlan(g, this.x(this.plan[0]), this.y(this.plan[1]));
  }

  paintPlan(g, x, y) {
    const side = x > (this.left + this.right) / 2 ? -1 : 1;
    Object.assign(g, {fillStyle: '#000', textAlign: side > 0 ? 'left' : 'right'});
    g.fillRect(x - 6, y - 1, 12, 2);
    g.fillRect(x - 1, y - 6, 2, 12);
    g.fillText('the given plan', x + 10 * side, y + 4);
  }

  paintAxes(g, levels) {
    const {left, right, top, bottom} = this;
    const text = (s, x, y, align) => { g.fillStyle = '#444'; g.textAlign = align; g.fillText(s, x, y); };
    const rule = (...box) => { g.fillStyle = '#e4e4e4'; g.fillRect(...box); };
    for (const [v, label] of this.ticksOf(0, this.xs, (right - left) / 55)) {
      rule(this.x(v), top, 1, bottom - top);
      text(label, this.x(v), bottom + 16, 'center');
    }
    for (const [v, label] of levels) {
      rule(left, this.y(v), right - left, 1);
      text(label, left - 6, this.y(v) + 4, 'right');
    }
    text(this.axes[0].title, (left + right) / 2, bottom + 34, 'center');
    if (levels.length) text(this.axes[1].title, 0, 12, 'left');
  }

  paintSeries(g, s) {
    g.strokeStyle = g.fillStyle = s.colour;
    g.lineWidth = 1.2;
    if (s.bound) {
      g.setLineDash([5, 4]);
      g.beginPath();
      let level = this.top;
      for (const [x, y] of s.bound) {
        g.lineTo(this.x(x), level);
        g.lineTo(this.x(x), level = this.y(y));
      }
      g.lineTo(this.right, level);
      g.stroke();
      g.setLineDash([]);
    }
    if (s.result.segments) {
      g.beginPath();
      for (const p of s.points) g.lineTo(this.x(p.x), this.y(p.y));
      g.stroke();
    }
    const most = Math.max(...this.data.series.map(own => own.points.length));
    const radius = (most > 300 ? 2 : most > 40 ? 3 : 4.5) + 2.5 * Math.min(s.layer, 4);
    for (const p of s.points) {
      mark(g, shapeOf(s), this.x(p.x), this.y(p.y), radius);
      if (s.layer) g.stroke();
      else g.fill();
    }
  }

  point(p) { Object.assign($('marker').style, {left: `${this.x(p.x)}px`, top: `${this.y(p.y)}px`}); }
}

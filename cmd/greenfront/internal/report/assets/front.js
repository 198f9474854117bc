// The front is painted once for each size; a selection only moves the marker.

const $ = id => document.getElementById(id);
const shortFormat = new Intl.NumberFormat('en', {maximumFractionDigits: 6, useGrouping: false});
const short = v => shortFormat.format(v);
const rough = v => short(Math.abs(v) < 10 ? +v.toPrecision(3) : +v.toFixed(1));
const shapes = ['●', '■', '▲', '◆'];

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

function range(values) {
  const low = values.reduce((a, b) => Math.min(a, b)), high = values.reduce((a, b) => Math.max(a, b));
  const margin = (high - low || Math.abs(high) || 1) * 0.05;
  return [low - margin, high + margin];
}

function mark(g, shape, x, y, r) {
  g.beginPath();
  if (shape === 0) g.arc(x, y, r, 0, 2 * Math.PI);
  else if (shape === 1) g.rect(x - r, y - r, 2 * r, 2 * r);
  else for (const [dx, dy] of shape === 2 ? [[0, -1], [1, 1], [-1, 1]] : [[0, -1], [1, 0], [0, 1], [-1, 0]]) g.lineTo(x + 1.3 * r * dx, y + 1.3 * r * dy);
  g.closePath();
}

class Front {
  constructor(data) {
    this.data = data;
    const all = data.series.flatMap(s => [...s.points.map(p => [p.x, p.y]), ...s.bound ?? []]);
    this.xs = range(all.map(p => p[0]));
    this.ys = range(all.map(p => p[1]));
  }

  x(v) { return this.left + (v - this.xs[0]) / (this.xs[1] - this.xs[0]) * (this.right - this.left); }
  y(v) { return this.bottom - (v - this.ys[0]) / (this.ys[1] - this.ys[0]) * (this.bottom - this.top); }

  paint(deadline, budget) {
    const canvas = $('plot'), {clientWidth: width, clientHeight: height} = canvas, g = canvas.getContext('2d');
    canvas.width = width * devicePixelRatio;
    canvas.height = height * devicePixelRatio;
    g.scale(devicePixelRatio, devicePixelRatio);
    g.font = '12px system-ui, sans-serif';
    const levels = this.data.measures[1].absent ? [] : ticks(...this.ys, 8);
    const left = 12 + Math.max(0, ...levels.map(v => g.measureText(short(v)).width));
    Object.assign(this, {left, right: width - 14, top: 24, bottom: height - 40});
    this.paintAxes(g, levels);
    g.beginPath();
    g.rect(left, this.top, this.right - left, this.bottom - this.top);
    g.clip();
    g.fillStyle = '#0002';
    g.fillRect(Math.max(0, this.x(deadline)), 0, width, height);
    g.fillRect(0, 0, width, Math.min(height, this.y(budget)));
    this.data.series.forEach((s, i) => this.paintSeries(g, s, i % shapes.length));
  }

  paintAxes(g, levels) {
    const {left, right, top, bottom} = this;
    const text = (s, x, y, align) => { g.fillStyle = '#444'; g.textAlign = align; g.fillText(s, x, y); };
    const rule = (...box) => { g.fillStyle = '#e4e4e4'; g.fillRect(...box); };
    for (const v of ticks(...this.xs, (right - left) / 55)) {
      rule(this.x(v), top, 1, bottom - top);
      text(short(v), this.x(v), bottom + 16, 'center');
    }
    for (const v of levels) {
      rule(left, this.y(v), right - left, 1);
      text(short(v), left - 6, this.y(v) + 4, 'right');
    }
    text(this.data.axes[0], (left + right) / 2, bottom + 34, 'center');
    if (levels.length) text(this.data.axes[1], 0, 12, 'left');
  }

  paintSeries(g, s, shape) {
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
    const radius = s.points.length > 300 ? 2 : s.points.length > 40 ? 3 : 4.5;
    for (const p of s.points) {
      mark(g, shape, this.x(p.x), this.y(p.y), radius);
      g.fill();
    }
  }

  point(p) { Object.assign($('marker').style, {left: `${this.x(p.x)}px`, top: `${this.y(p.y)}px`}); }
}

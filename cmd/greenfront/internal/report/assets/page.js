// The selection, and the controls that change it.

const limit = id => $(id).value === '' ? Infinity : $(id).valueAsNumber;

const bestIn = m => m.name === 'makespan' ? 'earliest finish' : `least ${m.name}`;
const capitalised = text => text[0].toUpperCase() + text.slice(1);

function limitLabel({name, unit}) {
  const words = {makespan: 'Finish by', tardiness: 'Tardiness at most'}[name] ?? `${capitalised(name)} budget`;
  return unit ? `${words} (${unit})` : words;
}

// trade says what a move along the front saves in the second objective, and adds to the first.
function trade([x, y], from, to) {
  const more = to.x - from.x, saved = from.y - to.y, one = m => m.unit || `unit of ${m.name}`;
  if (x.name === 'makespan' && y.name === 'energy') {
    return `${rough(saved)} kWh for ${rough(more)} min more: ${rough(more / saved)} min for each kWh saved.`;
  }
  return `${amount(y, rough(saved))} in ${y.name} for ${amount(x, rough(more))} more ${x.name}: `
    + `${amount(y, rough(saved / more))} for each ${one(x)}.`;
}

class Page {
  constructor(data) {
    this.data = data;
    this.front = new Front(data);
    this.series = data.series.filter(s => s.points.length);
    this.describe();
    this.listen();
    this.paint();
    this.select(this.series[0], 0);
  }

  get point() { return this.current.points[this.at]; }

  describe() {
    const {data} = this;
    data.series.forEach((s, i) => {
      const item = add($('results'), 'li'), {reason, notes, proof, lower_bound: bound} = s.result;
      add(item, 'span', `${shapes[i % shapes.length]} `).style.color = s.colour;
      add(item, 'b', s.label);
      item.append(`: ${s.status}`, s.bound ? '; its lower bound is dashed' : '');
      if (bound !== undefined) item.append(`; lower bound ${short(bound)} ${s.unit}`);
      if (proof) item.append(`; proofs by ${proof === 'exact' ? 'exact arithmetic' : 'a solver, within its tolerances'}`);
      for (const note of [reason, ...notes ?? []]) if (note) add(item, 'div', note, 'quiet');
    });
    $('limits').hidden = $('key').hidden = $('details').open = data.general;
    if (data.general) return;
    ['deadline', 'budget'].forEach((id, axis) => {
      const m = data.measures[axis];
      $(id).before(limitLabel(m));
      $(id).parentNode.hidden = m.absent;
      if (m.name !== 'cost') $(id).min = 0;
    });
    // Many jobs on a clock need the page's whole width.
    const jobs = scheduleOf(data, this.series[0].points[0]).flat().length;
    document.body.classList.toggle('wide', !!data.instance.step && jobs > 30);
  }

  listen() {
    $('front').onclick = e => this.click(e);
    $('front').onkeydown = e => this.key(e);
    $('previous').onclick = () => this.select(this.current, this.at - 1);
    $('next').onclick = () => this.select(this.current, this.at + 1);
    $('deadline').oninput = () => this.choose('y');
    $('budget').oninput = () => this.choose('x');
    $('details').ontoggle = () => drawTable(this.data, this.point);
    $('json').onclick = () => download(`point-${this.at + 1}.json`, resultOf(this.data, this.current, this.point));
    $('csv').onclick = () => download(`point-${this.at + 1}.csv`, csvOf(this.data, this.point));
    onresize = () => { this.paint(); this.show(); };
  }

  paint() { this.front.paint(limit('deadline'), limit('budget')); }

  // best selects the point of least finite cost, and keeps to the current result in a tie.
  best(cost, among = [this.current, ...this.series]) {
    let least = [Infinity, Infinity], found;
    for (const s of among) s.points.forEach((p, at) => {
      const [first, second = Infinity] = cost(p);
      if (first < least[0] || first === least[0] && second < least[1]) [least, found] = [[first, second], [s, at]];
    });
    if (found) this.select(...found);
    return !!found;
  }

  click(e) {
    const box = $('plot').getBoundingClientRect();
    this.best(p => [Math.hypot(box.left + this.front.x(p.x) - e.clientX, box.top + this.front.y(p.y) - e.clientY)]);
  }

  key(e) {
    const {points} = this.current, n = points.length, page = Math.ceil(n / 20), right = points[0].x > points[n - 1].x ? -1 : 1;
    const step = {ArrowLeft: -right, ArrowRight: right, PageUp: -page, PageDown: page, Home: -n, End: n}[e.key];
    const turn = {ArrowUp: -1, ArrowDown: 1}[e.key], {x} = this.point;
    if (e.altKey || e.ctrlKey || e.metaKey || !step && !turn) return;
    e.preventDefault();
    if (step) this.select(this.current, this.at + step);
    else this.best(p => [Math.abs(p.x - x)], [this.series.at((this.series.indexOf(this.current) + turn) % this.series.length)]);
  }

  // choose selects, within both limits, the least of the objective that was not just limited.
  choose(objective) {
    const deadline = limit('deadline'), budget = limit('budget'), [x, y] = this.data.measures;
    this.paint();
    if (deadline === Infinity && budget === Infinity) return this.select(this.current, this.at);
    if (deadline === Infinity) objective = 'x';
    if (budget === Infinity) objective = 'y';
    const found = this.best(p => p.x > deadline || p.y > budget ? [Infinity] : objective === 'x' ? [p.x, p.y] : [p.y, p.x]);
    $('verdict').textContent = !found ? 'No schedule here meets the limits; the one shown is outside them.'
      : `Shown: the ${bestIn(objective === 'x' || y.absent ? x : y)} here within the limits.`;
  }

  select(series, at) {
    this.current = series;
    this.at = Math.max(0, Math.min(series.points.length - 1, at));
    const outside = this.point.x > limit('deadline') || this.point.y > limit('budget');
    $('verdict').textContent = outside ? 'The schedule shown is outside the limits.' : '';
    this.show();
  }

  show() {
    const {data, current: s, at, point: p} = this;
    const proof = !p.proven ? ', without a proof' : s.result.objective ? ', proven optimal for that run' : ', proven nondominated';
    const title = `Point ${at + 1} of ${s.points.length} in ${s.label}${proof}`;
    const spell = which => data.measures.filter(m => which(m) && !m.absent)
      .map(m => `${m.name} ${amount(m, short(valuesOf(data, p)[m.name]))}`).join(', ');
    const values = data.general ? `${data.axes[0]} ${short(p.x)}, ${data.axes[1]} ${short(p.y)}`
      : capitalised(spell(m => m.axis));
    const saves = (from, to) => !data.general && to && from.y > to.y;
    this.front.point(p);
    if (!data.general) drawGantt(data, p);
    drawTable(data, p);
    $('chosen').textContent = title;
    $('values').textContent = values;
    $('price').replaceChildren();
    if (p.more) add($('price'), 'div', `Also ${spell(m => !m.axis)}.`);
    if (saves(s.points[0], p)) add($('price'), 'div', `Against point 1, this saves ${trade(data.measures, s.points[0], p)}`);
    if (saves(p, s.points[at + 1])) add($('price'), 'div', `The next point saves ${trade(data.measures, p, s.points[at + 1])}`);
    Object.assign($('front'), {ariaValueMax: s.points.length, ariaValueNow: at + 1, ariaValueText: `${title}. ${values}`});
  }
}

async function unpack() {
  const text = atob($('data').textContent), bytes = new Uint8Array(text.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = text.charCodeAt(i);
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream('gzip'))).json();
}

const ready = unpack().then(data => new Page(data));

// The selection, and the controls that change it.

const limit = id => $(id).value === '' ? Infinity : $(id).valueAsNumber;

function price(from, to) {
  const minutes = to.x - from.x, kWh = from.y - to.y;
  return `${rough(kWh)} kWh for ${rough(minutes)} min more: ${rough(minutes / kWh)} min for each kWh saved.`;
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
    $('budget-label').hidden = !!data.instance.no_energy;
    drawKey(data);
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
    const deadline = limit('deadline'), budget = limit('budget');
    this.paint();
    if (deadline === Infinity && budget === Infinity) return this.select(this.current, this.at);
    if (deadline === Infinity) objective = 'x';
    if (budget === Infinity) objective = 'y';
    const found = this.best(p => p.x > deadline || p.y > budget ? [Infinity] : objective === 'x' ? [p.x, p.y] : [p.y, p.x]);
    $('verdict').textContent = !found ? 'No schedule here meets the limits; the one shown is outside them.'
      : `Shown: the ${objective === 'x' || this.data.instance.no_energy ? 'earliest finish' : 'least energy'} here within the limits.`;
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
    const values = data.general ? `${data.axes[0]} ${short(p.x)}, ${data.axes[1]} ${short(p.y)}`
      : `Makespan ${short(p.x)} min${data.instance.no_energy ? '' : `, energy ${short(p.y)} kWh`}`;
    const saves = (from, to) => !data.general && to && from.y > to.y;
    this.front.point(p);
    if (!data.general) drawGantt(data, p);
    drawTable(data, p);
    $('chosen').textContent = title;
    $('values').textContent = values;
    $('price').replaceChildren();
    if (saves(s.points[0], p)) add($('price'), 'div', `Against point 1, this saves ${price(s.points[0], p)}`);
    if (saves(p, s.points[at + 1])) add($('price'), 'div', `The next point saves ${price(p, s.points[at + 1])}`);
    Object.assign($('front'), {ariaValueMax: s.points.length, ariaValueNow: at + 1, ariaValueText: `${title}. ${values}`});
  }
}

async function unpack() {
  const text = atob($('data').textContent), bytes = new Uint8Array(text.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = text.charCodeAt(i);
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream('gzip'))).json();
}

const ready = unpack().then(data => new Page(data));

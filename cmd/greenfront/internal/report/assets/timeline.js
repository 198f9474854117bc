// The time axis of the Gantt chart, and the profiles that run along it.

const weekdays = 'Sun Mon Tue Wed Thu Fri Sat'.split(' ');
const months = 'Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec'.split(' ');

// wallClock returns what the instance's clocks show at a minute. The page carries
// the changes of its time zone, so the browser's own zone plays no part.
function wallClock(timeline, minute) {
  const {shift} = timeline.zones.findLast(zone => zone.from <= minute) ?? timeline.zones[0];
  const date = new Date(Math.round(60 * (minute + shift)) * 1000), two = v => `${v}`.padStart(2, '0');
  return {
    weekday: weekdays[date.getUTCDay()],
    date: `${date.getUTCDate()} ${months[date.getUTCMonth()]}`,
    time: `${two(date.getUTCHours())}:${two(date.getUTCMinutes())}`,
    iso: date.toJSON()?.slice(0, 19).replace('T', ' '),
  };
}

// moment spells a minute: as a date within the horizon, since a due date may lie far outside it.
function moment(timeline, minute) {
  if (!timeline.zones || minute < 0 || minute > timeline.dated) return minutesText(minute);
  const {weekday, date, time} = wallClock(timeline, minute);
  return `${weekday} ${date} ${time}`;
}

// clockStep returns the least round part or multiple of a day that has the minutes.
function clockStep(minutes) {
  const steps = [1, 2, 5, 10, 15, 30, 60, 120, 180, 360, 720, day, 2 * day, 7 * day];
  return steps.find(step => step >= minutes) ?? 7 * day * Math.ceil(minutes / (7 * day));
}

// A View is the stretch of time that a chart shows, on lanes of so many pixels.
class View {
  constructor(data, from, to, pixels) {
    Object.assign(this, {timeline: data.timeline, from, to, pixels});
    if (data.timeline.zones) this.ticks = this.dateTicks(clockStep((to - from) / (pixels / 56)));
    else this.ticks = this.minuteTicks();
  }

  share(minute) { return (minute - this.from) / (this.to - this.from); }
  pixel(minute) { return Math.min(1, Math.max(0, this.share(minute))) * this.pixels; }
  shows(from, to) { return from === to ? from >= this.from && to <= this.to : from < this.to && to > this.from; }

  // place lays an element over the part of a stretch that is in view.
  place(element, from, to = from) {
    const [left, right] = [from, to].map(minute => 100 * Math.min(1, Math.max(0, this.share(minute))));
    element.style.left = `${left}%`;
    if (to > from) element.style.width = `${right - left}%`;
    return element;
  }

  get inMinutes() { return !this.timeline.zones && this.to < day; }

  minuteTicks() {
    const {from, to, pixels} = this;
    if (this.inMinutes) return ticks(from, to, pixels / 50).map(minute => ({minute, label: short(minute)}));
    const minutes = multiples(clockStep((to - from) / (pixels / (to - from < day ? 110 : 64))), from, to);
    return minutes.map(minute => ({minute, label: minute ? duration(minute) : '0'}));
  }

  // dateTicks returns round times of day. A day on which the clocks change is shorter or longer.
  dateTicks(step) {
    const {zones} = this.timeline, found = [];
    zones.forEach((zone, at) => {
      const shift = zone.shift + 3 * day; // 1970 began on a Thursday, and weeks begin on Mondays
      const until = zones[at + 1]?.from ?? Infinity;
      for (const wall of multiples(step, Math.max(zone.from, this.from) + shift, Math.min(until, this.to) + shift)) {
        // An hour that the clocks repeat would crowd two marks together.
        const minute = wall - shift, crowded = minute - found.at(-1)?.minute <= 0.7 * step;
        if (minute < until && !crowded) found.push({minute, label: this.label(minute, step, !found.length)});
      }
    });
    return found;
  }

  label(minute, step, first) {
    const {weekday, date, time} = wallClock(this.timeline, minute);
    if (step >= day) return `${weekday}\n${date}`;
    // The first mark has its date, unless that would run into the next one's.
    return first && wallClock(this.timeline, minute + step).time !== '00:00' || time === '00:00' ? `${time}\n${weekday} ${date}` : time;
  }
}

function drawRules(lane, view) {
  for (const {minute} of view.ticks) view.place(add(lane, 'div', '', 'rule'), minute);
}

function drawAxis(gantt, view) {
  add(gantt, 'div');
  const axis = add(gantt, 'div', '', view.timeline.zones ? 'axis dated' : 'axis');
  for (const {minute, label} of view.ticks) view.place(add(axis, 'span', label), minute);
  add(gantt, 'div', view.inMinutes ? 'min' : '', 'total unit');
}

function addShape(parent, tag, attributes) {
  const shape = parent.appendChild(document.createElementNS('http://www.w3.org/2000/svg', tag));
  for (const [name, value] of Object.entries(attributes)) shape.setAttribute(name, value);
  return shape;
}

// drawCurve shades the area between a profile and 0, and gives its extent beside it.
function drawCurve(gantt, curve, view) {
  const {levels} = curve, low = levels.reduce((a, [, v]) => Math.min(a, v), 0);
  const high = levels.reduce((a, [, v]) => Math.max(a, v), 0);
  const x = minute => Math.min(1000, Math.max(0, 1000 * view.share(minute))), y = v => 100 * (high - v) / (high - low || 1);
  const shown = levels.filter(([from], at) => from < view.to && !(levels[at + 1]?.[0] <= view.from));
  const line = shown.map(([from, v], at) => at ? `H${x(from)}V${y(v)}` : `M0 ${y(v)}`).join('') + 'H1000';
  const name = add(gantt, 'div', curve.name, 'name');
  add(name, 'div', curve.unit, 'quiet name').title = curve.unit;
  const lane = add(gantt, 'div', '', 'curve');
  drawRules(lane, view);
  const svg = addShape(lane, 'svg', {viewBox: '0 0 1000 100', preserveAspectRatio: 'none'});
  addShape(svg, 'path', {d: `${line}V${y(0)}H0Z`, fill: curve.fill});
  addShape(svg, 'path', {d: `M0 ${y(0)}H1000`, stroke: '#888'});
  addShape(svg, 'path', {d: line, stroke: curve.colour, fill: 'none'});
  const extent = add(gantt, 'div', '', 'total extent');
  for (const v of [high, low]) add(extent, 'span', short(+v.toPrecision(4)));
  lane.onpointermove = e => {
    const {left, width} = lane.getBoundingClientRect();
    const minute = view.from + (e.clientX - left) / width * (view.to - view.from);
    const [from, v] = shown.findLast(level => level[0] <= minute) ?? shown[0];
    lane.title = `${short(v)} ${curve.unit} from ${moment(view.timeline, from)}`;
  };
}

// The Gantt chart's own state: the stretch of time in view, the colours, and the search.

class Chart {
  constructor(data) {
    this.data = data;
    this.stretch = null; // all of the schedule
    $('colours').parentNode.hidden = !data.families || data.modes.length < 2;
    $('colours').value = data.families ? 'family' : 'mode';
    $('colours').onchange = () => this.draw();
    $('search').oninput = () => this.reveal();
    $('zoom-in').onclick = () => this.zoom(0.5);
    $('zoom-out').onclick = () => this.zoom(2);
    $('zoom-all').onclick = () => this.zoom(Infinity);
    $('scroll').oninput = () => this.move($('scroll').valueAsNumber * (this.end - this.length), this.length);
    this.listenToPointer($('gantt'));
  }

  get length() { return this.view.to - this.view.from; }

  // end keeps one axis for all the points on a clock, so that jobs are seen to move
  // against the price, unless this point would fill less than half of it.
  get end() {
    const {data} = this, {end} = data.timeline, makespan = valuesOf(data, this.point).makespan || 1;
    return data.instance.step && 2 * makespan >= end ? end : makespan;
  }

  listenToPointer(gantt) {
    const minuteAt = e => this.view.from + (e.clientX - laneBox().left) / this.view.pixels * this.length;
    gantt.ondblclick = e => this.zoom(0.5, minuteAt(e));
    gantt.addEventListener('wheel', e => {
      if (!e.ctrlKey && !e.metaKey) return;
      e.preventDefault();
      this.zoom(e.deltaY > 0 ? 1.25 : 0.8, minuteAt(e));
    }, {passive: false});
    gantt.onpointerdown = e => {
      if (!this.stretch) return;
      this.held = minuteAt(e);
      gantt.setPointerCapture(e.pointerId);
    };
    gantt.onpointermove = e => {
      if (gantt.hasPointerCapture(e.pointerId)) this.move(this.view.from + this.held - minuteAt(e), this.length);
    };
  }

  // zoom keeps one minute where it is.
  zoom(factor, minute = this.view.from + this.length / 2) {
    const length = Math.min(this.end, Math.max(this.end / 4096, this.length * factor));
    this.move(minute - this.view.share(minute) * length, length);
  }

  move(from, length) {
    this.stretch = length < this.end ? {from, length} : null;
    this.draw();
  }

  // found returns the tasks whose job has the search text in its name, family or carried columns.
  // A job of exactly that name is found alone.
  found() {
    const {data} = this, text = $('search').value.trim().toLowerCase();
    if (!text) return [];
    const tasks = this.schedule.flatMap((own, machine) => own.map(task => ({task, machine})));
    const exact = tasks.filter(({task}) => [`${task.job}`, jobName(data, task.job)].at(data.instance.jobs ? 1 : 0).toLowerCase() === text);
    const texts = job => [jobName(data, job), ...labelColumns(data).map(column => column.values[job - 1])];
    return exact.length ? exact : tasks.filter(({task}) => texts(task.job).some(own => own.toLowerCase().includes(text)));
  }

  // reveal brings the first job that is found into view.
  reveal() {
    const [first] = this.found();
    if (first && !this.view.shows(first.task.start, first.task.end)) this.move(first.task.start - this.length / 2, this.length);
    else this.draw();
  }

  show(point) {
    this.point = point;
    this.schedule = scheduleOf(this.data, point);
    this.draw();
  }

  draw() {
    const {data, end} = this, length = Math.min(end, this.stretch?.length ?? end), found = this.found();
    const from = Math.max(0, Math.min(end - length, this.stretch?.from ?? 0));
    const style = {byFamily: $('colours').value === 'family', found: new Set(found.map(({task}) => task.job))};
    this.view = drawGantt(data, this.schedule, from, from + length, style);
    $('gantt').classList.toggle('zoomed', length < end);
    $('zoom-out').disabled = $('zoom-all').disabled = $('scroll').hidden = length === end;
    $('scroll').value = from / (end - length || 1);
    $('found').textContent = this.describe(found);
  }

  describe(found) {
    if (found.length !== 1) return $('search').value.trim() && `${found.length || 'No'} jobs match.`;
    const [{task, machine}] = found;
    return `On ${machineName(this.data, machine)}, ${describeJob(this.data, task, []).replaceAll('\n', '; ')}`;
  }
}

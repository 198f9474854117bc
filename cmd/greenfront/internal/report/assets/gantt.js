// The Gantt chart: which marks a machine's lane has, and how they are drawn.

const markNames = {setup: 'setup', wait: 'waiting', break: 'unavailable', pause: 'paused', late: 'late'};

// marksOf returns a machine's marks, each to be drawn over those before it.
function marksOf(data, machine, tasks) {
  const marks = breaksOf(data, machine).map(([from, to]) => ({kind: 'break', from, to}));
  let free = 0;
  for (const task of tasks) {
    const push = (kind, parts) => parts.map(([from, to]) => marks[marks.length] = {kind, from, to, task});
    const working = (from, to) => workingParts(data, machine, from, to);
    push('wait', working(free, task.setup_start));
    if (pausedMinutes(data, machine, task) > 0) push('pause', [[task.setup_start, task.end]]);
    push('setup', working(task.setup_start, task.start));
    const work = working(task.start, task.end), parts = push('job', work.length ? work : [[task.start, task.end]]);
    parts.reduce((a, b) => b.to - b.from > a.to - a.from ? b : a).named = true;
    if (lateness(data, task) > 0) push('late', [[task.start, task.end]]);
    free = task.end;
  }
  return marks;
}

function stretch({timeline}, from, to) {
  return `${timeline.zones ? moment(timeline, from) : short(from)} to ${moment(timeline, to)}`;
}

// describeJob gives the job's mode, what it uses, its times and its dates.
function describeJob(data, task, used) {
  const {instance, timeline} = data, at = task.job - 1, late = lateness(data, task);
  const amounts = used.map(m => `, ${amount(m, rough(task[m.name]))}`).join('');
  const lines = [`${jobName(data, task.job)}: ${data.modes[task.mode - 1].label}${amounts}, ${stretch(data, task.start, task.end)}`];
  if (instance.release?.[at]) lines.push(`released ${moment(timeline, instance.release[at])}`);
  if (instance.due?.[at] != null) lines.push(`due ${moment(timeline, instance.due[at])}${late ? `: ${rough(late)} min late` : ''}`);
  if (instance.deadline?.[at] != null) lines.push(`deadline ${moment(timeline, instance.deadline[at])}`);
  return lines.join('\n');
}

function describeMark(data, {kind, from, to, task}, used) {
  if (kind === 'job' || kind === 'late' || kind === 'pause') return describeJob(data, task, used);
  return `${markNames[kind]}${task ? ` for ${jobName(data, task.job)}` : ''}, ${stretch(data, from, to)}`;
}

function drawMark(lane, data, mark, view, used) {
  const {kind, from, to, task} = mark, bar = view.place(add(lane, 'div', '', kind), from, to);
  bar.title = describeMark(data, mark, used);
  if (kind === 'job' || kind === 'pause') bar.style.background = data.modes[task.mode - 1].colour;
  if (!mark.named) return;
  const label = data.instance.jobs?.[task.job - 1] ?? `${task.job}`;
  if (view.width(from, to) > 2 + 8 * Math.min(4, label.length)) add(bar, 'span', label, 'name');
}

// viewOf keeps one axis for all the points on a clock, so that jobs are seen to move
// against the price, unless this point would fill less than half of it.
function viewOf(data, p, pixels) {
  const {end} = data.timeline, makespan = valuesOf(data, p).makespan || 1;
  return new View(data, 0, data.instance.step && 2 * makespan >= end ? end : makespan, pixels);
}

function drawGantt(data, p) {
  const gantt = $('gantt'), schedule = scheduleOf(data, p), used = consumptions(data, schedule), width = gantt.clientWidth;
  const view = viewOf(data, p, innerWidth > 576 || width > innerWidth ? Math.max(0.65 * width, width - 220) : width);
  const total = used.find(m => m.axis) ?? used[0], kinds = new Set();
  gantt.replaceChildren();
  gantt.classList.toggle('dense', schedule.length > 10);
  gantt.classList.toggle('clock', !!data.instance.step);
  if (!schedule.length) return;
  for (const curve of data.timeline.curves ?? []) drawCurve(gantt, curve, view);
  if (data.instance.step && schedule.length > 10) drawAxis(gantt, view);
  schedule.forEach((tasks, i) => {
    add(gantt, 'div', machineName(data, i), 'name').title = machineName(data, i);
    const lane = add(gantt, 'div', '', 'lane');
    if (data.instance.step) drawRules(lane, view);
    for (const mark of marksOf(data, i, tasks).filter(m => m.kind !== 'break' || m.from < view.to)) {
      drawMark(lane, data, mark, view, used);
      kinds.add(mark.kind);
    }
    add(gantt, 'div', total ? amount(total, rough(tasks.reduce((sum, t) => sum + t[total.name], 0))) : '', 'total');
  });
  drawAxis(gantt, view);
  drawKey(data, kinds);
}

// drawKey lists the modes, and the other kinds of mark that the chart has.
function drawKey(data, kinds) {
  const entry = (label, kind, colour = '') => {
    const span = add($('key'), 'span');
    add(add(span, 'i'), 'div', '', kind).style.background = colour;
    span.append(label);
  };
  $('key').replaceChildren();
  for (const mode of data.modes) entry(mode.label, 'job', mode.colour);
  for (const [kind, label] of Object.entries(markNames)) {
    if (kinds.has(kind)) entry(label, kind, kind === 'pause' ? data.modes[0].colour : '');
  }
  if (data.timeline.zones) add($('key'), 'span', data.timeline.title, 'quiet');
}

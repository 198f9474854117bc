// The Gantt chart: which marks a machine's lane has, and how they are drawn.

const markNames = {setup: 'setup', wait: 'waiting', break: 'unavailable', pause: 'paused', late: 'late'};

// marksOf returns a machine's marks in view, each to be drawn over those before it.
function marksOf(data, machine, tasks, view) {
  const marks = breaksOf(data, machine).map(([from, to]) => ({kind: 'break', from, to}));
  let free = 0;
  for (const task of tasks) {
    const push = (kind, parts) => parts.map(([from, to]) => marks[marks.length] = {kind, from, to, task});
    const working = (from, to) => workingParts(data, machine, from, to);
    push('wait', working(free, task.setup_start));
    if (pausedMinutes(data, machine, task) > 0) push('pause', [[task.setup_start, task.end]]);
    push('setup', working(task.setup_start, task.start));
    const work = working(task.start, task.end), parts = push('job', work.length ? work : [[task.start, task.end]]);
    const width = part => view.shows(part.from, part.to) ? view.pixel(part.to) - view.pixel(part.from) : -1;
    parts.reduce((a, b) => width(b) > width(a) ? b : a).named = true;
    if (lateness(data, task) > 0) push('late', [[task.start, task.end]]);
    free = task.end;
  }
  return marks.filter(mark => view.shows(mark.from, mark.to));
}

function stretch({timeline}, from, to) {
  return `${moment(timeline, from)} to ${moment(timeline, to)}`;
}

// describeJob gives the job's mode, what it uses, its times and its dates.
function describeJob(data, task, used) {
  const {instance, timeline} = data, at = task.job - 1, late = lateness(data, task);
  const amounts = used.map(m => `, ${amount(m, task[m.name], rough)}`).join('');
  const mode = data.modes.length > 1 ? `, ${data.modes[task.mode - 1].label}` : '';
  const lines = [`${jobName(data, task.job)}: ${stretch(data, task.start, task.end)}${mode}${amounts}`];
  for (const {name, values} of labelColumns(data)) if (values[at]) lines.push(`${name}: ${values[at]}`);
  if (instance.release?.[at]) lines.push(`released ${moment(timeline, instance.release[at])}`);
  if (instance.due?.[at] != null) lines.push(`due ${moment(timeline, instance.due[at])}${late ? `: ${duration(late)} late` : ''}`);
  if (instance.deadline?.[at] != null) lines.push(`deadline ${moment(timeline, instance.deadline[at])}`);
  return lines.join('\n');
}

function describeMark(data, {kind, from, to, task}, used) {
  if (kind === 'job' || kind === 'late' || kind === 'pause') return describeJob(data, task, used);
  return `${markNames[kind]}${task ? ` for ${jobName(data, task.job)}` : ''}, ${stretch(data, from, to)}`;
}

function drawMark(lane, data, mark, view, used, style) {
  const {kind, from, to, task} = mark, bar = view.place(add(lane, 'div', '', kind), from, to);
  bar.title = describeMark(data, mark, used);
  if (kind !== 'job' && kind !== 'pause') return;
  bar.style.background = (style.byFamily ? data.families[data.familyOf[task.job - 1]] : data.modes[task.mode - 1]).colour;
  bar.classList.toggle('found', style.found.has(task.job));
}

const laneBox = () => $('gantt').querySelector('.lane').getBoundingClientRect();

// drawFrame draws each machine's name, an empty lane and its total, and returns the lanes.
function drawFrame(gantt, data, schedule, used) {
  const total = used.find(m => m.axis) ?? used[0];
  return schedule.map((tasks, i) => {
    add(gantt, 'div', machineName(data, i), 'name').title = machineName(data, i);
    const lane = add(gantt, 'div', '', 'lane');
    add(gantt, 'div', total ? amount(total, tasks.reduce((sum, t) => sum + t[total.name], 0), rough) : '', 'total');
    return lane;
  });
}

// drawGantt draws a stretch of time, and returns its view. The style says whether colours are by
// family, and which jobs were found.
function drawGantt(data, schedule, from, to, style) {
  const gantt = $('gantt'), used = consumptions(data, schedule);
  gantt.replaceChildren();
  gantt.classList.toggle('dense', schedule.length > 10);
  gantt.classList.toggle('clock', !!data.instance.step);
  gantt.classList.toggle('searched', style.found.size > 0);
  const lanes = drawFrame(gantt, data, schedule, used), view = new View(data, from, to, lanes[0]?.clientWidth || 1);
  if (!schedule.length) return view;
  const top = document.createDocumentFragment();
  for (const curve of data.timeline.curves ?? []) drawCurve(top, curve, view);
  if (data.instance.step && schedule.length > 10) drawAxis(top, view);
  gantt.prepend(top);
  const marks = schedule.map((tasks, i) => marksOf(data, i, tasks, view)), labels = chooseLabels(data, marks, view);
  let hidden = 0;
  lanes.forEach((lane, i) => {
    const bars = add(lane, 'div', '', 'bars');
    if (data.instance.step) drawRules(bars, view);
    for (const mark of marks[i]) drawMark(bars, data, mark, view, used, style);
    hidden += drawLabels(lane, labels.lanes[i], view, job => style.found.has(job));
  });
  drawAxis(gantt, view);
  drawKey(style.byFamily ? data.families : data.modes, new Set(marks.flat().map(mark => mark.kind)), [
    data.timeline.zones && data.timeline.title,
    labels.prefix && `Labels leave out “${labels.prefix}”`,
    hidden && `Zoom in for ${hidden} more ${hidden > 1 ? 'labels' : 'label'}`,
  ]);
  return view;
}

// drawKey lists the colours, the other kinds of mark that the chart has, and some remarks.
function drawKey(swatches, kinds, remarks) {
  const mostSwatches = 30;
  const entry = (label, kind, colour = '') => {
    const span = add($('key'), 'span');
    add(add(span, 'i'), 'div', '', kind).style.background = colour;
    span.append(label);
  };
  $('key').replaceChildren();
  for (const {label, colour} of swatches.slice(0, mostSwatches)) entry(label, 'job', colour);
  for (const [kind, label] of Object.entries(markNames)) {
    if (kinds.has(kind)) entry(label, kind, kind === 'pause' ? swatches[0].colour : '');
  }
  for (const remark of remarks) if (remark) add($('key'), 'span', remark, 'quiet');
}

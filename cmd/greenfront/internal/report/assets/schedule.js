// The chosen point: its Gantt chart, its table and its files.

const jobName = (data, job) => data.instance.jobs?.[job - 1] ?? `job ${job}`;
const machineName = (data, i) => data.instance.machines?.[i] ?? `machine ${i + 1}`;

function scheduleOf(data, p) {
  return (p.rows ?? []).map(row => {
    const v = JSON.parse(`[${data.rows[row]}]`), tasks = [];
    for (let at = 0; at < v.length; at += 6) {
      const [job, mode, setupStart, start, end, energy] = v.slice(at, at + 6);
      tasks.push({job, mode, setupStart, start, end, energy});
    }
    return tasks;
  });
}

// Older files give only the total energy.
const hasTaskEnergy = schedule => schedule.some(tasks => tasks.some(t => t.energy > 0));

function drawGantt(data, p) {
  const gantt = $('gantt'), schedule = scheduleOf(data, p), span = p.x || 1, energies = hasTaskEnergy(schedule);
  const width = (innerWidth > 576 ? 0.65 : 1) * gantt.clientWidth, percent = v => `${100 * v / span}%`;
  gantt.replaceChildren();
  gantt.className = schedule.length > 10 ? 'dense' : '';
  if (!schedule.length) return;
  schedule.forEach((tasks, i) => {
    add(gantt, 'div', machineName(data, i), 'name').title = machineName(data, i);
    const lane = add(gantt, 'div', '', 'lane');
    const bar = (kind, from, to, title) => {
      const div = Object.assign(add(lane, 'div', '', kind), {title: `${title}, ${short(from)} to ${short(to)} min`});
      Object.assign(div.style, {left: percent(from), width: percent(to - from)});
      return div;
    };
    for (const t of tasks) {
      const name = jobName(data, t.job), mode = data.modes[t.mode - 1], label = data.instance.jobs ? name : `${t.job}`;
      if (t.start > t.setupStart) bar('setup', t.setupStart, t.start, `setup for ${name}`);
      const job = bar('job', t.start, t.end, `${name}: ${mode.label}${energies ? `, ${rough(t.energy)} kWh` : ''}`);
      job.style.background = mode.colour;
      if ((t.end - t.start) / span * width > 2 + 8 * Math.min(4, label.length)) add(job, 'span', label, 'name');
    }
    add(gantt, 'div', energies ? `${rough(tasks.reduce((sum, t) => sum + t.energy, 0))} kWh` : '', 'energy');
  });
  add(gantt, 'div');
  const axis = add(gantt, 'div', '', 'axis');
  for (const v of ticks(0, span, width / 50)) add(axis, 'span', short(v)).style.left = percent(v);
  add(gantt, 'div', 'min', 'energy unit');
}

function drawKey(data) {
  for (const mode of [...data.modes, {label: 'setup'}]) {
    const entry = add($('key'), 'span');
    add(entry, 'i', '', mode.colour ? '' : 'setup').style.background = mode.colour ?? '';
    entry.append(mode.label);
  }
}

// tableOf returns a heading and a row for each task or variable.
function tableOf(data, p, number) {
  if (data.general) return [['variable', 'value'], ...Object.entries(p.values ?? {})];
  const schedule = scheduleOf(data, p), columns = hasTaskEnergy(schedule) ? 7 : 6;
  return [['machine', 'job', 'mode', 'setup', 'start', 'end', 'energy'], ...schedule.flatMap((tasks, i) => tasks.map(t =>
    [machineName(data, i), jobName(data, t.job), t.mode, ...[t.start - t.setupStart, t.start, t.end, t.energy].map(number)],
  ))].map(row => row.slice(0, columns));
}

function drawTable(data, p) {
  $('table').replaceChildren();
  if (!$('details').open) return;
  tableOf(data, p, rough).forEach((cells, at) => {
    const row = add($('table'), 'tr');
    for (const cell of cells) add(row, at ? 'td' : 'th', cell);
  });
}

// csvOf puts an apostrophe before a name that a spreadsheet would run, and
// starts with the byte-order mark by which Excel knows UTF-8.
function csvOf(data, p) {
  const guard = s => /^[' ]*[=+\-@\t\r\n]/.test(s) ? `'${s}` : s;
  const cell = v => typeof v === 'string' ? `"${guard(v).replaceAll('"', '""')}"` : v.fixed ?? v;
  return '\ufeff' + tableOf(data, p, v => ({fixed: v.toFixed(6)})).map(row => row.map(cell).join(',') + '\r\n').join('');
}

// resultOf returns a result file of the one point.
function resultOf(data, s, p) {
  const schedule = scheduleOf(data, p).map(tasks => tasks.map(({setupStart, ...inVersion1}) => inVersion1));
  const point = data.general ? {objectives: [p.x, p.y], values: p.values ?? {}} : {makespan: p.x, energy: p.y, schedule};
  // What holds for the whole front does not hold for one of its points.
  const whole = s.points.length === 1 ? {} : {complete: false, complete_to: undefined};
  const text = JSON.stringify({...s.result, ...whole, points: [{proven: p.proven, ...point}]}, null, 1);
  return `${text.slice(0, -2)},\n "run": ${s.run}\n}\n`;
}

function download(name, text) {
  const href = URL.createObjectURL(new Blob([text], {type: 'application/octet-stream'}));
  Object.assign(document.createElement('a'), {href, download: name}).click();
  setTimeout(() => URL.revokeObjectURL(href), 60000);
}

// The jobs' names on the Gantt chart. One that does not fit in its bar stands above the lane, on a line to the bar.

const labelGap = 6;
const ruler = Object.assign(document.createElement('canvas').getContext('2d'), {font: '12px system-ui, sans-serif'});
const textWidths = new Map();

function textWidth(text) {
  if (!textWidths.has(text)) textWidths.set(text, ruler.measureText(text).width);
  return textWidths.get(text);
}

// labelsOf returns those of a lane's marks, in the order of time.
function labelsOf(marks, view, textOf) {
  return marks.filter(mark => mark.named).map(mark => {
    const text = textOf(mark.task.job), width = textWidth(text);
    const [left, right] = [mark.from, mark.to].map(minute => view.pixel(minute));
    return {mark, text, width, room: right - left, middle: (left + right) / 2, inside: width + 3 <= right - left};
  });
}

const stripWidth = labels => labels.reduce((sum, label) => sum + (label.inside ? 0 : label.width + labelGap), 0);

// chooseLabels takes the whole names if every lane has room for them, and otherwise the names
// without the start that all share.
function chooseLabels(data, lanes, view) {
  const name = job => data.instance.jobs?.[job - 1] ?? `${job}`;
  const cut = text => text.length > 24 ? `${[...text].slice(0, 23).join('')}…` : text;
  const whole = lanes.map(marks => labelsOf(marks, view, job => cut(name(job))));
  if (!data.prefix || whole.every(labels => stripWidth(labels) <= 0.6 * view.pixels)) return {lanes: whole, prefix: ''};
  const ending = job => cut(name(job).slice(data.prefix.length));
  return {lanes: lanes.map(marks => labelsOf(marks, view, ending)), prefix: data.prefix};
}

// callouts returns the labels above a lane, each as near its bar as the others allow. If there is
// no room for all, it keeps those that were searched for, and then those of the longest jobs.
function callouts(labels, pixels, isFound) {
  const rank = label => isFound(label.mark.task.job) ? pixels + 1 : label.room;
  let free = pixels + labelGap;
  const kept = labels.filter(label => !label.inside).sort((a, b) => rank(b) - rank(a))
    .filter(label => (free -= label.width + labelGap) >= 0).sort((a, b) => a.middle - b.middle);
  // Pooling adjacent violators: labels that would overlap move as one block, centred on their bars.
  const blocks = [];
  for (const label of kept) {
    let block = {labels: [label], width: label.width + labelGap, sum: label.middle - label.width / 2};
    const leftOf = b => Math.max(0, Math.min(b.sum / b.labels.length, pixels + labelGap - b.width));
    while (blocks.length && blocks.at(-1).left + blocks.at(-1).width > leftOf(block)) {
      const before = blocks.pop();
      const sum = before.sum + block.sum - before.width * block.labels.length;
      block = {labels: [...before.labels, ...block.labels], width: before.width + block.width, sum};
    }
    blocks.push({...block, left: leftOf(block)});
  }
  for (let {labels, left} of blocks) {
    for (const label of labels) {
      label.left = left;
      left += label.width + labelGap;
    }
  }
  return kept;
}

// drawLabels returns how many there was no room for.
function drawLabels(lane, labels, view, isFound) {
  const above = callouts(labels, view.pixels, isFound), percent = pixel => 100 * pixel / view.pixels;
  const draw = (label, left, kind) => {
    const span = add(lane, 'span', label.text, `label ${kind}`);
    span.style.left = `${percent(left)}%`;
    span.classList.toggle('found', isFound(label.mark.task.job));
  };
  for (const label of labels) if (label.inside) draw(label, label.middle - label.width / 2, 'inside');
  for (const label of above) draw(label, label.left, 'above');
  if (above.length) {
    lane.classList.add('tall');
    const svg = addShape(lane, 'svg', {class: 'leaders', viewBox: `0 0 ${view.pixels} 1`, preserveAspectRatio: 'none'});
    addShape(svg, 'path', {d: above.map(label => `M${label.left + label.width / 2} 0L${label.middle} 1`).join('')});
  }
  return labels.filter(label => !label.inside).length - above.length;
}

// Numbers for people, by the rules of the Go packages spell and unit. Files keep full precision.

const day = 1440;
const shortFormat = new Intl.NumberFormat('en', {maximumFractionDigits: 6, useGrouping: false});
const short = v => shortFormat.format(v);
const rough = v => short(Math.abs(v) < 10 ? +v.toPrecision(3) : +v.toFixed(1));

// plain keeps up to three decimals that are exact. It rounds any more to two, or to three digits.
function plain(v) {
  if (+v.toFixed(3) === +v.toFixed(6)) return short(v);
  return short(Math.abs(v) < 1 ? +v.toPrecision(3) : +v.toFixed(2));
}

// duration spells minutes, such as 7 d 6 h 18 min. Below an hour it keeps the seconds.
function duration(minutes) {
  let seconds = minutes < 60 ? Math.round(60 * minutes) : 60 * Math.round(minutes);
  const parts = [];
  for (const [name, size] of [['d', 86400], ['h', 3600], ['min', 60], ['s', 1]]) {
    if (seconds >= size) parts.push(`${Math.floor(seconds / size)} ${name}`);
    seconds %= size;
  }
  return parts.join(' ') || `${rough(minutes)} min`;
}

const minutesText = minutes => minutes >= day ? duration(minutes) : `${plain(minutes)} min`;

// amount spells an objective's value with its unit.
function amount(measure, v, digits = plain) {
  if (measure.time && v >= day) return duration(v);
  return `${measure.name === 'cost' && Math.abs(v) >= 10 ? v.toFixed(2) : digits(v)} ${measure.unit}`.trim();
}

// The plan's bars and texts, sorted for look-up.

const bars = data.bars.begin.map((begin, index) => ({
  index,
  begin,
  end: begin + Math.max(0, data.bars.length[index]),
  kind: data.bars.kind[index],
  train: data.trains[data.bars.train[index]] ?? null,
  note: data.notes[data.bars.note[index]],
  place: data.bars.place[index],
})).sort((one, other) => one.begin - other.begin || one.index - other.index);
const barsOfTrain = groupBy(bars, (bar) => bar.train);
const itineraries = new Map(data.itineraries);
const aliases = new Map(data.aliases);
const omissions = groupBy(data.omissions, ({ name }) => name);
const changes = new Map(data.diff?.changes.map((change) => [change.train, change]));
const horizon = bars.reduce((end, bar) => (bar.train === null ? end : Math.max(end, bar.end)), data.horizon);

const isKnown = (name) => itineraries.has(name) || barsOfTrain.has(name) || omissions.has(name);
// The train behind a name, such as the unit that serves a departure.
const trainOf = (name) => (barsOfTrain.has(name) || itineraries.has(name) ? name : aliases.get(name) ?? name);
// Where the chart of a periodic plan has a time.
const folded = (time) => (data.period ? time % data.period : time);

// Reads "7:30", "d2 07:30:15" or "2027-01-12 07:30". A time alone is on the day of `near`. Gives null for other text.
function parseClock(text, near) {
  const match = /^(?:(?:d(\d+)|(\d{4}-\d\d-\d\d))[ T]+)?(\d\d?)[:.]?([0-5]\d)(?::([0-5]\d))?$/i.exec(text.trim());
  if (!match) return null;
  const [, number, date, hours, minutes, seconds = 0] = match;
  let day = Math.floor(near / DAY);
  if (number) day = number - 1;
  if (date) day = (Date.parse(date) - Date.parse(data.start_date)) / 1000 / DAY;
  return Number.isNaN(day) ? null : day * DAY + hours * 3600 + minutes * 60 + Number(seconds);
}

// `now` gives the time that is shown, and `go` gets the one that was typed.
function timeField(id, label, now, go) {
  const example = clock(7.5 * 3600, false);
  const change = ({ target }) => {
    const time = parseClock(target.value, now());
    const isSound = time !== null && time >= 0 && time <= horizon;
    target.setCustomValidity(isSound ? "" : `Type a time up to ${clock(horizon, false)}, as in 07:30 or ${example}.`);
    if (target.reportValidity()) go(time);
  };
  const input = ({ target }) => target.setCustomValidity("");
  return element("input", { id, type: "text", size: example.length + 3, placeholder: example, "aria-label": label, change, input });
}

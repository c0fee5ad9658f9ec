// Draws the part of a Gantt chart that is in sight, so that its speed does not depend on the plan's size.

const MARGIN = { l: 118, r: 8, t: 22, b: 0 };

// What is shown. `train` is followed; `query` narrows the lanes; `cursor` is a time to point at.
// `opened` is the name that the panel tells of, and `blockers` are the trains and resources in its way.
const sight = {
  chart: data.charts[0], from: 0, to: DAY, train: null, query: "", cursor: null, opened: null, blockers: [], strips: [],
};

const plotWidth = () => Math.max(1, byId("scroller").clientWidth - MARGIN.l - MARGIN.r);
const secondsPerPixel = () => (sight.to - sight.from) / plotWidth();
const inSight = (bar) => bar.end >= sight.from && bar.begin <= sight.to;

function isBright(bar) {
  if (sight.train !== null) return bar.train === sight.train;
  return sight.blockers.length === 0 || bar.train === null || sight.blockers.includes(bar.train);
}

function lanesInSight() {
  const lanes = lanesOf(sight.chart);
  const named = sight.query ? lanes.filter((lane) => lane.name.toLowerCase().includes(sight.query)) : [];
  if (named.length) return named;
  const blocking = lanes.filter((lane) => sight.blockers.includes(lane.name)
    || (sight.blockers.length > 0 && lane.items.some(({ bar }) => inSight(bar) && sight.blockers.includes(bar.train))));
  if (blocking.length) return [...lanes.filter((lane) => lane.pinned), ...blocking];
  if (sight.chart.key === "train") {
    return lanes.filter((lane) => lane.pinned || lane.items.some(({ bar }) => inSight(bar)));
  }
  if (sight.train === null) return lanes;
  return lanes.filter((lane) => lane.pinned || lane.items.some(({ bar }) => bar.train === sight.train));
}

class Boxes {
  constructor(colour, opacity = 1, dashed = false) {
    const frame = dashed ? { mode: "lines", line: { color: INK, width: 1, dash: "3px,2px" } } : { mode: "none" };
    this.trace = { type: "scatter", ...frame, fill: "toself", fillcolor: colour, opacity, x: [], y: [] };
  }

  add(left, right, top, bottom) {
    this.trace.x.push(left, right, right, left, left, null);
    this.trace.y.push(top, top, bottom, bottom, top, null);
  }
}

function barTraces(strips) {
  const pixel = secondsPerPixel();
  const layers = [0.25, 1].map((opacity) => data.kinds.map(({ colour, dashed }) => new Boxes(COLOURS[colour], opacity, dashed)));
  for (const strip of strips) {
    for (const { bar, row } of strip.lane.items) {
      if (!inSight(bar)) continue;
      const top = rowTop(strip, row), left = Math.max(bar.begin, sight.from);
      const right = Math.max(Math.min(bar.end, sight.to) - pixel / 2, left + 1.5 * pixel);
      layers[Number(isBright(bar))][bar.kind].add(left, right, top, top + strip.lane.rowHeight - 1);
    }
  }
  return layers.flat().map((boxes) => boxes.trace);
}

// A frame round all that a changed train does from its first change on.
function changeTrace(strips) {
  const frames = new Boxes("rgba(0, 0, 0, 0)");
  Object.assign(frames.trace, { name: "changes", mode: "lines", line: { color: BREACH, width: 2 } });
  for (const strip of strips) {
    for (const { bar, row } of strip.lane.items) {
      if (!inSight(bar) || !(changes.get(bar.train)?.time <= bar.end)) continue;
      const top = rowTop(strip, row);
      frames.add(Math.max(bar.begin, sight.from), Math.min(bar.end, sight.to), top, top + strip.lane.rowHeight - 1);
    }
  }
  return frames.trace;
}

// The bar's lane in the first chart that is not by train.
function placeOf(bar) {
  const chart = data.charts.find(({ key, laneOf }) => key !== "train" && laneOf[bar.index] >= 0);
  return chart ? chart.lanes[chart.laneOf[bar.index]].name : null;
}

// A line from each lane of the followed train to its next. It may take the next before it has left the last.
function threadTrace() {
  const trace = { type: "scatter", mode: "lines", name: "thread", line: { color: INK, width: 1.2 }, x: [], y: [] };
  if (sight.train === null || sight.chart.key === "train") return trace;
  const stops = sight.strips.flatMap((strip) => strip.lane.items
    .filter(({ bar }) => bar.train === sight.train)
    .map(({ bar, row }) => ({ bar, y: rowTop(strip, row) + strip.lane.rowHeight / 2 })));
  stops.sort((one, other) => one.bar.begin - other.bar.begin || one.bar.index - other.bar.index);
  let last = null;
  for (const stop of stops) {
    if (last?.y === stop.y && stop.bar.end <= last.bar.end) continue;
    if (last) {
      trace.x.push(Math.min(last.bar.end, stop.bar.begin), stop.bar.begin, null);
      trace.y.push(last.y, stop.y, null);
    }
    last = stop;
  }
  return trace;
}

function markTrace(strips, name, marker) {
  const trace = { type: "scatter", mode: "markers", name, marker, x: [], y: [] };
  for (const { lane, top, height } of strips) {
    for (const mark of lane.marks) {
      if (!mark[name] || mark.time < sight.from || mark.time > sight.to) continue;
      trace.x.push(mark.time);
      trace.y.push(top + height / 2);
    }
  }
  return trace;
}

function ganttLayout(strips, top, height) {
  const ticks = strips.flatMap((strip) => [
    ...(strip.headed ? [[strip.top - 9, `<b>${literal(shortened(strip.lane.heading, 15))}</b>`]] : []),
    [strip.top + strip.height / 2, literal(shortened(strip.lane.name, 17))],
  ]);
  const cursor = { type: "line", x0: sight.cursor, x1: sight.cursor, yref: "paper", y0: 0, y1: 1 };
  return {
    width: byId("scroller").clientWidth, height, margin: { ...MARGIN, autoexpand: false },
    font: { ...FONT, size: 11 }, showlegend: false,
    xaxis: {
      range: [sight.from, sight.to], side: "top", gridcolor: "#dde3ea", zeroline: false,
      ...timeTicks(sight.from, sight.to, plotWidth() / TICK_WIDTH),
    },
    yaxis: {
      range: [top + height - MARGIN.t, top], showgrid: false, zeroline: false, ticklabelstandoff: 6,
      tickvals: ticks.map(([y]) => y), ticktext: ticks.map(([, text]) => text),
    },
    shapes: sight.cursor === null ? [] : [{ ...cursor, line: { color: INK, width: 1, dash: "dot" } }],
  };
}

function restack() {
  const { strips, height } = stackLanes(lanesInSight());
  sight.strips = strips;
  byId("sheet").style.height = `${height + MARGIN.t}px`;
}

function drawGantt() {
  restack();
  const { scrollTop, clientHeight } = byId("scroller");
  const visible = (strip) => strip.top + strip.height > scrollTop && strip.top < scrollTop + clientHeight;
  const strips = sight.strips.filter(visible);
  const bands = new Boxes("rgba(90, 115, 145, 0.07)");
  sight.strips.forEach((strip, number) => {
    if (number % 2 === 0 && visible(strip)) bands.add(sight.from, sight.to, strip.top, strip.top + strip.height);
  });
  const traces = [
    bands.trace, ...barTraces(strips), labelTrace(strips), changeTrace(strips), threadTrace(),
    markTrace(strips, "omission", { symbol: "triangle-down", size: 9, color: INK }),
    markTrace(strips, "lateness", { symbol: "diamond", size: 8, color: INK }),
    markTrace(strips, "breach", { symbol: "x", size: 13, color: BREACH, line: { color: "#fff", width: 1 } }),
  ];
  const layout = ganttLayout(strips, scrollTop, clientHeight);
  return Plotly.react("gantt", traces.filter((trace) => trace.x.length), layout, { staticPlot: true });
}

let drawPending = false;

function redraw() {
  if (drawPending) return;
  drawPending = true;
  requestAnimationFrame(() => {
    drawPending = false;
    drawGantt();
    showWindowTable();
    keepInAddress();
  });
}

const timeAt = (event) =>
  sight.from + (event.clientX - byId("gantt").getBoundingClientRect().left - MARGIN.l) * secondsPerPixel();

// The mark, or else the topmost bar, under the pointer or within a few pixels of it.
function pointedAt(event) {
  const below = event.clientY - byId("gantt").getBoundingClientRect().top - MARGIN.t;
  const y = below + byId("scroller").scrollTop, time = timeAt(event), pixel = secondsPerPixel();
  const strip = below < 0 ? null : sight.strips.find(({ top, height }) => top <= y && y < top + height);
  if (!strip) return {};
  const { lane } = strip;
  if (time < sight.from) return { lane };
  const [mark] = lane.marks.filter((each) => Math.abs(each.time - time) <= 6 * pixel)
    .sort((one, other) => Math.abs(one.time - time) - Math.abs(other.time - time));
  if (mark && Math.abs(y - strip.top - strip.height / 2) <= 9) return mark;
  const row = clamp(Math.floor((y - rowTop(strip, 0)) / lane.rowHeight), 0, lane.depth - 1);
  const distance = (bar) => Math.max(0, bar.begin - time, time - bar.end);
  const [bar] = lane.items.filter((item) => item.row === row && distance(item.bar) <= 3 * pixel)
    .map((item) => item.bar).sort((one, other) => distance(one) - distance(other) || other.kind - one.kind);
  return { bar };
}

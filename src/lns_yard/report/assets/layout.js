// The track graph, with the trains that are on it at one time and the way of the followed train.

const TOP = 13, ROW = 24, BOX = 19, COLUMN_GAP = 46, NAME_WIDTH = 84, TRACK_WIDTH = 196, PASSAGE_WIDTH = 96, OUTSIDE_WIDTH = 44;
const EARLY = 300;

// Sets the time, if one is given, and draws the layout again. It does nothing on a page without a layout.
let showOnLayout = () => {};

// While a train is followed, the layout stands under the chart and beside its itinerary.
function placeLayout() {
  const isBeside = barsOfTrain.has(sight.train) && sight.train !== null && !byId("timeline").hidden;
  if (isBeside) byId("charts").append(byId("layout"));
  else byId("load").before(byId("layout"));
}

function layoutBoxes({ nodes, columns, rows, routes }) {
  const outside = new Set(routes.flatMap((route) => [route[0], route.at(-1)]).filter((point) => point >= nodes.length));
  const widthOf = (point) => point < nodes.length
    ? (nodes[point].passage ? PASSAGE_WIDTH : TRACK_WIDTH) : outside.has(point) ? OUTSIDE_WIDTH : 0;
  const widths = Array(Math.max(...columns) + 1).fill(0);
  columns.forEach((column, point) => (widths[column] = Math.max(widths[column], widthOf(point))));
  let right = 2;
  const lefts = widths.map((width) => (right += width + COLUMN_GAP) - width - COLUMN_GAP);
  const boxes = columns.map((column, point) => {
    const [start, end] = [lefts[column], lefts[column] + widths[column]], width = widthOf(point);
    return { start, end, width, x: (start + end - width) / 2, y: (rows[point] + 0.5) * ROW + TOP, outside: outside.has(point) };
  });
  return { boxes, width: right - COLUMN_GAP + 2, height: (Math.max(...rows) + 1) * ROW + TOP + 2 };
}

// Links run level within a column and bend between columns, so they pass behind no other node.
function linkPath(route) {
  let path = `M${route[0].x + route[0].width},${route[0].y}`;
  route.slice(1).forEach((box, at) => {
    const last = route[at], middle = (last.end + box.start) / 2;
    path += `H${last.end}C${middle},${last.y} ${middle},${box.y} ${box.start},${box.y}H${box.x}`;
  });
  return path;
}

// The trains on a lane at one time, from the left, each with its topmost bar.
function standing(lane, time) {
  const here = (lane?.items ?? []).map(({ bar }) => bar).filter((bar) => bar.begin <= time && time < bar.end);
  return [...groupBy(here, (bar) => bar.train ?? bar.index).values()]
    .map((own) => ({ ...own.reduce((top, bar) => (bar.kind > top.kind ? bar : top)), place: own[0].place }))
    .sort((one, other) => one.place - other.place);
}

const tipped = (text) => ({
  pointermove: (event) => (event.stopPropagation(), showTip(event, text)),
  pointerleave: (event) => showTip(event, null),
});

function trainShapes(box, present) {
  const width = Math.min(54, (box.width - NAME_WIDTH - 2) / present.length);
  return present.map((bar, at) => {
    const x = box.x + NAME_WIDTH + at * width, { colour } = data.kinds[bar.kind], name = bar.train ?? "";
    const click = (event) => (event.stopPropagation(), showTip(event, null), bar.train && follow(bar.train));
    const stroke = bar.train !== null && bar.train === sight.train ? INK : "none";
    return shape("g", { class: "train", click, ...tipped(describe({ bar })) },
      shape("rect", { x, y: box.y - 6.5, width: Math.max(1, width - 1.5), height: 13, rx: 2, fill: COLOURS[colour], stroke }),
      name.length * 5.2 < width - 3 && shape("text", { x: x + 2, y: box.y + 3, "font-size": 9, fill: textOn(colour) }, name));
  });
}

function nodeShape(node, box, present, followed) {
  const busy = node.passage && present.length > 0, colour = COLOURS[node.colour];
  const tip = [node.name, node.note, present.map((bar) => bar.train ?? bar.note).join(", ")].filter(Boolean).join("\n");
  return shape("g", { class: followed ? "followed" : "", click: () => showLane(node.name), ...tipped(tip) },
    shape("rect", {
      x: box.x, y: box.y - BOX / 2, width: box.width, height: BOX, rx: node.passage ? 9 : 3,
      fill: busy ? COLOURS.dark : `${colour}22`, stroke: colour,
    }),
    shape("text", { x: box.x + 7, y: box.y + 4, fill: busy ? "#fff" : INK }, shortened(node.name, node.passage ? 14 : 12)),
    node.passage ? [] : trainShapes(box, present));
}

// The followed train's name, above the place where it is. A chart of many bars has no room for it on the bar.
function nameTag(box) {
  const text = shortened(sight.train, 20), width = 6.5 * text.length + 10, y = box.y - BOX / 2 - 13;
  return shape("g", { id: "here" },
    shape("rect", { x: box.x, y, width, height: 14, rx: 3, fill: INK }),
    shape("text", { x: box.x + 5, y: y + 11, fill: "#fff" }, text));
}

function layoutShapes(layout, boxes, lanes, time) {
  const chart = data.charts.find(({ key }) => key === layout.key);
  const own = sight.train === null ? [] : barsOfTrain.get(sight.train) ?? [];
  const way = own.map((bar) => chart?.lanes[chart.laneOf[bar.index]]?.name).filter((name) => name !== undefined);
  const taken = ({ left, right }) => way.some((name, at) =>
    (name === left && way[at + 1] === right) || (name === right && way[at + 1] === left));
  const present = layout.nodes.map((node) => standing(lanes.get(node.name), time));
  const now = own.findLast((bar) => bar.begin <= time && time < bar.end && chart?.laneOf[bar.index] >= 0);
  const here = now ? layout.nodes.findIndex(({ name }) => name === chart.lanes[chart.laneOf[now.index]].name) : -1;
  return [
    ...layout.links.map((each, at) => shape("path", {
      d: linkPath(layout.routes[at].map((point) => boxes[point])),
      class: taken(each) ? "followed" : "", "stroke-width": Math.sqrt(each.tracks) * 1.2,
    })),
    ...boxes.filter((box) => box.outside).map((box) => shape("text", { x: box.x + 3, y: box.y + 4, fill: "#5a6776" }, "outside")),
    ...layout.nodes.map((node, at) => nodeShape(node, boxes[at], present[at], way.includes(node.name))),
    ...(here < 0 ? [] : [nameTag(boxes[here])]),
  ];
}

function layoutLegend({ nodes }) {
  const used = Object.entries(data.node_kinds).filter(([colour]) => nodes.some((node) => node.colour === colour));
  return [
    ...used.map(([colour, name]) => swatch(name, `background: ${COLOURS[colour]}22; border: 1px solid ${COLOURS[colour]}`)),
    swatch("Being crossed", `background: ${COLOURS.dark}`),
    sight.train === null ? "" : swatch(`The way of ${sight.train}`, `height: 3px; background: ${INK}`),
    soft("Trains have the timeline's colours."),
  ];
}

// Stock that stands there from the start is no event. In a plan that begins at once, the start counts.
function firstEvent() {
  const first = bars.find(({ train, begin }) => train !== null && begin > 0)?.begin ?? 0;
  return first < EARLY ? 0 : first;
}

// Scrolls a drawing that is larger than its frame to the followed train, or else to its way.
function keepInView(frame) {
  const mark = byId("here") ?? frame.querySelector("g.followed");
  if (!mark) return;
  const inner = mark.getBoundingClientRect(), outer = frame.getBoundingClientRect();
  if (inner.top < outer.top || inner.bottom + BOX > outer.bottom) frame.scrollTop += inner.top - outer.top - outer.height / 2;
  if (inner.left < outer.left || inner.right > outer.right) frame.scrollLeft += inner.left - outer.left - outer.width / 2;
}

function buildLayout() {
  const { layout } = data;
  if (!layout?.nodes.length) return;
  const chart = data.charts.find(({ key }) => key === layout.key);
  const lanes = new Map((chart ? lanesOf(chart) : []).map((lane) => [lane.name, lane]));
  const { boxes, width, height } = layoutBoxes(layout);
  const style = `width: 100%; min-width: ${0.7 * width}px; max-width: ${1.15 * width}px`;
  const drawing = shape("svg", { viewBox: `0 0 ${width} ${height}`, style, role: "img", "aria-label": "Track graph" });
  const frame = element("div", { class: "drawing" }, drawing), legend = element("div", { class: "legend" });
  const slider = element("input", {
    id: "moment", type: "range", min: firstEvent(), max: horizon - 1, "aria-label": "Time", input: () => showOnLayout(),
  });
  const now = () => Number(slider.value);
  const field = timeField("clock", "Time on the layout", now, (time) => showOnLayout(time));
  const order = element("div", { id: "order", class: "rows" });
  showOnLayout = (moment) => {
    if (moment !== undefined && moment !== null) slider.value = moment;
    field.value = clock(now());
    drawing.replaceChildren(...layoutShapes(layout, boxes, lanes, now()));
    legend.replaceChildren(...layoutLegend(layout));
    keepInView(frame);
    const rows = layout.nodes.map(({ name }) => [name, standing(lanes.get(name), now()).map((bar) => bar.train ?? bar.note).join(", ")]);
    order.replaceChildren(table([], rows.filter(([, trains]) => trains)));
  };
  const step = (text, seconds) => element("button", { click: () => showOnLayout(now() + seconds) }, text);
  section("layout", card(null,
    element("div", { class: "tools" }, field, element("span", { class: "switch" }, step("−1 min", -60), step("+1 min", 60)), slider),
    frame, legend, element("details", {}, element("summary", {}, "The trains on each resource at this time"), order)));
  showOnLayout(slider.min);
}

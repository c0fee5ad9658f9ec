// The timeline's controls: zoom, search, and the panel that tells of one train, omission or breach.

const NARROWEST = 120;
const MATCHES_SHOWN = 4;
const FEW_BARS = 600;
const horizon = bars.reduce((end, bar) => (bar.train === null ? end : Math.max(end, bar.end)), data.horizon);

function showTimes(from, to) {
  const width = Math.min(Math.max(to - from, NARROWEST), horizon);
  sight.from = clamp((from + to - width) / 2, 0, horizon - width);
  sight.to = sight.from + width;
  byId("day").value = Math.floor((sight.from + sight.to) / 2 / DAY);
  redraw();
}

const zoom = (factor, at = (sight.from + sight.to) / 2) =>
  showTimes(at - (at - sight.from) * factor, at + (sight.to - at) * factor);
const shift = (seconds) => showTimes(sight.from + seconds, sight.to + seconds);

function scrollToLane(name) {
  restack();
  const strip = sight.strips.find(({ lane }) => lane.name === name && !lane.pinned), scroller = byId("scroller");
  const seen = strip && strip.top >= scroller.scrollTop
    && strip.top + strip.height <= scroller.scrollTop + scroller.clientHeight - MARGIN.t;
  if (!seen) scroller.scrollTop = strip ? strip.top - scroller.clientHeight / 3 : 0;
}

function chooseChart(chart) {
  sight.chart = chart;
  data.charts.forEach((each, at) => byId("keys").children[at].setAttribute("aria-pressed", each === chart));
  scrollToLane(sight.train);
  redraw();
}

// Sets what is followed and pointed at, and the panel's content. Without a title the panel closes.
function focusOn({ train = null, cursor = null, title = null }, ...content) {
  Object.assign(sight, { train, cursor, query: "" });
  byId("search").value = "";
  byId("matches").replaceChildren();
  byId("detail").hidden = title === null;
  byId("detail").replaceChildren();
  const close = element("button", { id: "close", click: () => focusOn({}) }, "Close");
  if (title !== null) fill(byId("detail"), {}, [element("div", { class: "tools" }, element("h3", {}, title), close), ...content]);
  if (title !== null && !byId("timeline").hidden) byId("stage").scrollIntoView({ block: "nearest" });
  showOnLayout(cursor ?? barsOfTrain.get(train)?.find((bar) => bar.train !== null)?.begin);
  redraw();
}

function pointAt(time) {
  sight.cursor = time;
  showTimes(time - 900, time + 900);
  showOnLayout(time);
}

function follow(train) {
  const [headline, steps] = itineraries.get(train) ?? ["", []];
  const breaches = data.violations.filter((breach) => breach.trains.includes(train));
  focusOn({ train, title: train }, element("p", {}, headline),
    changes.has(train) && element("p", {}, element("b", {}, "Changed: "), `${train} ${changes.get(train).text}.`),
    breaches.map((breach) => element("p", {}, link(`✕ ${breach.rule}`, () => showBreach(breach)), ` ${breach.message}`)),
    table([], steps.map(([time, text]) => [element("span", { class: "tight" }, link(clock(time), () => pointAt(time))), text])));
  const own = barsOfTrain.get(train);
  if (!own) return;
  const from = own[0].begin, to = own.reduce((end, bar) => Math.max(end, bar.end), from);
  showTimes(from - (to - from) / 20, to + (to - from) / 20);
  scrollToLane(train);
}

const relatedLinks = (names) => element("p", { class: "related" }, names.map((name) => [link(name, () => openName(name)), " "]).flat());

function showOmission(omission) {
  focusOn({ cursor: omission.time, title: omission.name },
    element("p", {}, `${words(omission.kind)} at ${clock(omission.time)}, left out: ${omission.cause}.`),
    element("p", {}, certaintyTag(omission), " ", soft(CERTAINTIES[omission.certainty][1])),
    element("p", {}, omission.reason), relatedLinks(omission.related));
  pointAt(omission.time);
}

function showBreach(breach) {
  focusOn({ cursor: breach.time, title: breach.rule }, element("p", {}, breach.message), relatedLinks(breach.trains));
  if (breach.time !== null) pointAt(breach.time);
  scrollToLane(sight.chart.key === "train" ? breach.trains[0] : breach.resource);
}

function showLane(name) {
  const chart = [sight.chart, ...data.charts].find(({ lanes }) => lanes.some((lane) => lane.name === name));
  if (!chart) return;
  focusOn({});
  chooseChart(chart);
  scrollToLane(name);
  byId("stage").scrollIntoView({ block: "nearest" });
}

const isKnown = (name) => itineraries.has(name) || barsOfTrain.has(name) || omissions.has(name);

function openName(given) {
  const name = isKnown(given) ? given : aliases.get(given) ?? given;
  if (omissions.has(name)) showOmission(omissions.get(name));
  else if (isKnown(name)) follow(name);
  else showLane(name);
}

const allNames = [...new Set([
  ...data.charts.flatMap(({ lanes }) => lanes.map((lane) => lane.name)),
  ...itineraries.keys(), ...omissions.keys(), ...aliases.keys(),
])];

function search() {
  sight.query = byId("search").value.trim().toLowerCase();
  const found = sight.query ? allNames.filter((name) => name.toLowerCase().includes(sight.query)) : [];
  found.sort((one, other) => one.length - other.length);
  const more = found.length - MATCHES_SHOWN;
  byId("matches").replaceChildren(
    ...found.slice(0, MATCHES_SHOWN).map((name) => link(name, () => openName(name))),
    soft(more > 0 ? `and ${figure(more)} more` : sight.query && !found.length ? "Nothing has that name" : ""));
  redraw();
}

function describe({ lane, bar, breach, omission }) {
  if (breach) return `${breach.rule}, ${clock(breach.time)}\n${breach.message}`;
  if (omission) return `${omission.name}, ${clock(omission.time)}\nLeft out: ${omission.cause}`;
  if (!bar) return lane?.name;
  const title = [bar.train, data.kinds[bar.kind].name, placeOf(bar)].filter(Boolean).join(" · ");
  return `${title}\n${clock(bar.begin)} to ${clock(bar.end)}\n${bar.note}`.trim();
}

function listenToPointer(gantt) {
  let drag = null;
  gantt.addEventListener("pointerdown", (event) => {
    if (event.button !== 0) return;
    drag = { start: event.clientX, last: event.clientX, moved: false };
    gantt.setPointerCapture(event.pointerId);
  });
  gantt.addEventListener("pointermove", (event) => {
    if (drag) drag.moved ||= Math.abs(event.clientX - drag.start) > 4;
    const target = drag?.moved ? {} : pointedAt(event);
    showTip(event, describe(target));
    gantt.style.cursor = target.bar?.train || target.breach || target.omission ? "pointer" : "";
    if (!drag?.moved) return;
    shift((drag.last - event.clientX) * secondsPerPixel());
    drag.last = event.clientX;
  });
  gantt.addEventListener("pointerup", (event) => {
    const { bar, breach, omission } = drag && !drag.moved ? pointedAt(event) : {};
    drag = null;
    showTip(event, null);
    if (breach) showBreach(breach);
    else if (omission) showOmission(omission);
    else if (bar?.train) follow(bar.train);
  });
  gantt.addEventListener("pointercancel", () => (drag = null));
  gantt.addEventListener("pointerleave", (event) => showTip(event, null));
  gantt.addEventListener("wheel", (event) => {
    if (event.ctrlKey || event.metaKey) zoom(Math.exp(clamp(event.deltaY, -60, 60) / 150), timeAt(event));
    else if (Math.abs(event.deltaX) > Math.abs(event.deltaY)) shift(event.deltaX * secondsPerPixel());
    else return;
    event.preventDefault();
  }, { passive: false });
}

function listenToControls() {
  const page = (share) => () => shift(share * (sight.to - sight.from));
  const keys = { "+": () => zoom(0.5), "-": () => zoom(2), ArrowLeft: page(-0.25), ArrowRight: page(0.25) };
  const buttons = {
    "zoom-in": keys["+"], "zoom-out": keys["-"], "zoom-all": () => showTimes(0, horizon), earlier: page(-0.5), later: page(0.5),
  };
  for (const [id, click] of Object.entries(buttons)) fill(byId(id), { click }, []);
  fill(byId("scroller"), { scroll: redraw, keydown: (event) => event.ctrlKey || keys[event.key]?.() }, []);
  fill(byId("search"), {
    input: search,
    keydown: (event) => event.key === "Enter" && byId("matches").querySelector("button")?.click(),
  }, []);
  const days = Array.from({ length: Math.ceil(horizon / DAY) }, (_, day) =>
    element("option", { value: day }, data.start_date ? dayName(day) : `Day ${day + 1}`));
  fill(byId("day"), { change: ({ target }) => showTimes(target.value * DAY, target.value * DAY + DAY) }, days);
  addEventListener("keydown", (event) => event.key === "Escape" && focusOn({}));
  new ResizeObserver(redraw).observe(byId("scroller"));
}

function buildTimeline() {
  if (!data.charts.length) return;
  section("timeline");
  fill(byId("keys"), {}, data.charts.map((chart) => element("button", { click: () => chooseChart(chart) }, `By ${chart.key}`)));
  const swatch = ({ name, colour, dashed }) =>
    element("span", {}, element("i", { class: dashed ? "swatch dashed" : "swatch", style: `background: ${COLOURS[colour]}` }), name);
  fill(byId("legend"), {}, [
    data.kinds.map(swatch),
    omissionMarks.length > 0 && element("span", {}, "▼ Left out"),
    changes.size > 0 && element("span", {}, element("i", { class: "swatch", style: `border: 2px solid ${BREACH}` }), "Changed"),
    breachMarks.length > 0 && element("span", {}, element("b", { style: `color: ${BREACH}` }, "✕"), " Breach"),
    element("span", { class: "grow" }), soft("Click a bar to follow its train. Drag to pan, Ctrl + wheel to zoom."),
  ]);
  listenToPointer(byId("gantt"));
  listenToControls();
  // Open where the first day gets busy, or on the first breach or change. A small plan is shown whole.
  const moving = bars.filter((bar) => bar.train && bar.begin > 0), early = moving.filter((bar) => bar.begin < moving[0].begin + DAY);
  const marked = breachMarks[0] ?? data.diff?.changes[0];
  const first = marked ? marked.time - 3600 : early[Math.floor(early.length / 25)]?.begin ?? 0;
  if (bars.length < FEW_BARS) showTimes(Math.min(first, bars[0]?.begin ?? 0), horizon);
  else showTimes(first - 900, first + 6 * 3600);
  chooseChart(data.charts[0]);
}

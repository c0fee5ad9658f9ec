// The timeline's controls: zoom, search and the pointer; and its window as a table.

const NARROWEST = 120, WIDEST_AT_A_TIME = 3 * 3600;
const MATCHES_SHOWN = 4;
const LEGEND_HEIGHT = 60;
const FEW_BARS = 600;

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
  byId("stage").style.setProperty("--all-lanes", `${stackLanes(lanesOf(chart)).height + MARGIN.t + LEGEND_HEIGHT}px`);
  data.charts.forEach((each, at) => byId("keys").children[at].setAttribute("aria-pressed", each === chart));
  scrollToLane(sight.train);
  redraw();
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

function showWindowTable() {
  if (!byId("window").open) return;
  const items = sight.strips.flatMap(({ lane }) => lane.items.filter(({ bar }) => inSight(bar)).map(({ bar }) => bar))
    .sort((one, other) => one.begin - other.begin);
  const header = ["From", "Until", "Train", "Where", "What", "Note"];
  const rowOf = (bar) => [
    clock(bar.begin), clock(bar.end), bar.train === null ? "" : link(bar.train, () => follow(bar.train)),
    sight.chart.key === "train" ? placeOf(bar) ?? "" : sight.chart.lanes[sight.chart.laneOf[bar.index]].name,
    data.kinds[bar.kind].name, bar.note,
  ];
  const title = `From ${clock(sight.from, false)} to ${clock(sight.to, false)}`;
  byId("window-table").replaceChildren(listHead(title, header, () => items.map(rowOf)), longTable(header, items, rowOf));
}

function describe({ lane, bar, breach, omission, lateness }) {
  if (breach) return `${breach.rule}, ${clock(breach.time)}\n${breach.message}`;
  if (omission) return `${omission.name}, ${clock(omission.time)}\nLeft out: ${omission.cause}`;
  if (lateness) return `${lateness.name}, ${lateness.kind}\n${words(lateness.cause)}`;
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
    gantt.style.cursor = target.bar?.train || target.breach || target.omission || target.lateness ? "pointer" : "";
    if (!drag?.moved) return;
    shift((drag.last - event.clientX) * secondsPerPixel());
    drag.last = event.clientX;
  });
  gantt.addEventListener("pointerup", (event) => {
    const { bar, breach, omission, lateness } = drag && !drag.moved ? pointedAt(event) : {};
    drag = null;
    showTip(event, null);
    if (breach) showBreach(breach);
    else if (omission ?? lateness) showOmission(omission ?? lateness);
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
  const today = () => (sight.to - sight.from > DAY ? sight.from : (sight.from + sight.to) / 2);
  const goTo = (time) => {
    sight.cursor = time;
    showOnLayout(time);
    const width = Math.min(sight.to - sight.from, WIDEST_AT_A_TIME);
    showTimes(time - width / 2, time + width / 2);
  };
  byId("day").after(timeField("time", "Go to a time", today, goTo));
  fill(byId("window"), { toggle: showWindowTable }, []);
  addEventListener("keydown", (event) => event.key === "Escape" && focusOn({}));
  new ResizeObserver(redraw).observe(byId("scroller"));
}

function buildTimeline() {
  if (!data.charts.length) return;
  section("timeline");
  fill(byId("keys"), {}, data.charts.map((chart) => element("button", { click: () => chooseChart(chart) }, `By ${chart.key}`)));
  fill(byId("legend"), {}, [
    data.kinds.map(({ name, colour, dashed }) => swatch(name, `background: ${COLOURS[colour]}`, dashed ? "dashed" : "")),
    omissionMarks.length > 0 && element("span", {}, "▼ Left out"),
    latenessMarks.length > 0 && element("span", {}, "◆ Late"),
    changes.size > 0 && swatch("Changed", `border: 2px solid ${BREACH}`),
    breachMarks.length > 0 && element("span", {}, element("b", { style: `color: ${BREACH}` }, "✕"), " Breach"),
    data.period !== null && soft("The timetable repeats, and the chart folds into one period."),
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

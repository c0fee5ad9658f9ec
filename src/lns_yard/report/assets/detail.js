// The panel beside the timeline, which tells of one train, omission or breach.

// Sets what is followed and pointed at, and the panel's content. Without a title the panel closes.
function focusOn({ train = null, cursor = null, title = null, opened = null, blockers = [] }, ...content) {
  Object.assign(sight, { train, cursor, opened, blockers, query: "" });
  byId("search").value = "";
  byId("matches").replaceChildren();
  byId("detail").hidden = title === null;
  byId("detail").replaceChildren();
  const close = element("button", { id: "close", click: () => focusOn({}) }, "Close");
  if (title !== null) fill(byId("detail"), {}, [element("div", { class: "tools" }, element("h3", {}, title), close), ...content]);
  placeLayout();
  if (title !== null && !byId("timeline").hidden) byId("stage").scrollIntoView({ block: "nearest" });
  showOnLayout(cursor ?? (train === null ? null : barsOfTrain.get(train)?.[0].begin));
  redraw();
}

function pointAt(time) {
  const at = folded(time);
  sight.cursor = at;
  showTimes(at - 900, at + 900);
  showOnLayout(at);
  byId("folding")?.remove();
  if (at === time || byId("detail").hidden) return;
  byId("detail").firstChild.after(element("p", { id: "folding", class: "notice" },
    `The timetable repeats, so the chart folds into one period: ${clock(time, false)} is drawn at ${clock(at, false)}.`));
}

// With a time, a train is shown as it is then.
const relatedLinks = (names, time = null) =>
  element("span", { class: "related" }, names.flatMap((name) => [link(name, () => openName(name, time)), " "]));

function omissionParts(omission) {
  const { kind, time, cause, late, reason, related } = omission;
  return [
    element("p", {}, element("b", {}, `${words(kind)}, ${late ? "due " : "left out "}at ${clock(time)}: ${cause}.`)),
    element("p", {}, reason, " ", relatedLinks(related, time)),
    element("p", {}, certaintyTag(omission), " ", soft(meaningOf(omission))),
  ];
}

function follow(train, name = train) {
  const [headline, steps] = itineraries.get(train) ?? ["", []];
  const breaches = data.violations.filter((breach) => breach.trains.includes(train));
  const troubles = data.omissions.filter((omission) => omission.name === name || trainOf(omission.name) === train);
  const stepRow = ([time, text]) => [tightLink(clock(time), () => pointAt(time)), text];
  focusOn({ train, title: train, opened: name }, element("p", {}, headline),
    changes.has(train) && element("p", {}, element("b", {}, "Changed: "), `${train} ${changes.get(train).text}.`),
    breaches.map((breach) => element("p", {}, link(`✕ ${breach.rule}`, () => showBreach(breach)), ` ${breach.message}`)),
    troubles.flatMap(omissionParts), table([], steps.map(stepRow)));
  const own = barsOfTrain.get(train);
  if (!own) return;
  const from = own[0].begin, to = own.reduce((end, bar) => Math.max(end, bar.end), from);
  showTimes(from - (to - from) / 20, to + (to - from) / 20);
  scrollToLane(train);
}

// What runs all the same is followed. For the rest, the chart shows what is in the way.
function showOmission({ name, time, related }) {
  if (itineraries.has(trainOf(name))) {
    follow(trainOf(name), name);
    return;
  }
  const blockers = related.map(trainOf);
  focusOn({ cursor: folded(time), title: name, opened: name, blockers }, omissions.get(name).flatMap(omissionParts));
  pointAt(time);
  byId("scroller").scrollTop = 0;
}

function showBreach(breach) {
  focusOn({ cursor: breach.time, title: breach.rule }, element("p", {}, breach.message), relatedLinks(breach.trains, breach.time));
  if (breach.time !== null) pointAt(breach.time);
  scrollToLane(sight.chart.key === "train" ? breach.trains[0] : breach.resource);
}

function showLane(name) {
  const chart = [sight.chart, ...data.charts].find((each) => each?.lanes.some((lane) => lane.name === name));
  if (!chart) return;
  focusOn({});
  chooseChart(chart);
  scrollToLane(name);
  byId("stage").scrollIntoView({ block: "nearest" });
}

function openName(given, time = null) {
  const name = isKnown(given) ? given : aliases.get(given) ?? given;
  if (omissions.has(name)) showOmission(omissions.get(name)[0]);
  else if (isKnown(name)) follow(name);
  else showLane(name);
  const isThere = (bar) => bar.begin - 900 <= folded(time) && folded(time) <= bar.end + 900;
  if (time !== null && (!isKnown(name) || barsOfTrain.get(sight.train)?.some(isThere))) pointAt(time);
}

// The reader's answer, what it rests on, and the plan's figures.

const percent = (share) => `${(100 * share).toFixed(1)} %`;

// A bound and a gap are rounded to the side on which they still hold.
const roundedWith = (round, value, scale) => round(Number((value * scale).toFixed(4))) / scale;
const boundFigure = (value) =>
  figure(roundedWith(data.sense === "min" ? Math.floor : Math.ceil, value, Math.abs(value) < 1000 ? 100 : 1));
const gapFigure = (gap) => percent(gap && Math.max(roundedWith(Math.ceil, gap, 1000), 0.001));

const tile = (label, value, note) => card(null, soft(label), element("b", {}, value), element("small", {}, note));
const labelOf = (key) => words(Object.hasOwn(data.headline.labels, key) ? data.headline.labels[key] : key);
const hasGap = data.bound !== null && data.bound.gap !== null;

// A bound speaks only of the first of several ranked terms.
function roomTile() {
  const { gap } = data.bound, subject = data.levels.length > 1 ? ` in ${labelOf(data.levels[0]).toLowerCase()}` : "";
  return gap
    ? tile("Room to improve", `≤ ${gapFigure(gap)}`, "as proved; it may be far less")
    : tile("Room to improve", "None", `no plan is better${subject}`);
}

function showVerdict() {
  const { feasible, violations, unsearched } = data, breaches = counted(violations.length, "breach", "breaches");
  const alert = (...content) => byId("alerts").append(element("p", { class: "alert", role: "alert" }, ...content));
  byId("verdict").textContent = !feasible ? `Invalid: ${breaches}` : unsearched ? "Not searched" : "Valid plan";
  byId("verdict").className = feasible && !unsearched ? "" : "invalid";
  if (!feasible) alert("This plan must not be worked: it has ", sectionLink("breaches", breaches), ".");
  if (unsearched) alert("The run ended before the search began. This plan breaks no rule, but says nothing of what is possible. Allow more time.");
}

function showAssumptions() {
  const line = (title, texts) => texts.length > 0 && element("p", {}, element("b", {}, `${title}: `), `${texts.join("; ")}.`);
  const parts = [
    line("Overrides", data.overrides.map(([name, value]) => `${name} = ${value}`)),
    data.warnings.length > 0 && element("div", { id: "warnings" }, longTable([], data.warnings, (warning) => [warning])),
    line("Prices", data.headline.prices),
    data.levels.length > 1 && line("Goals, in order of rank", data.levels.map((name) => labelOf(name).toLowerCase())),
  ];
  fill(byId("assumptions"), {}, parts).hidden = !parts.some(Boolean);
}

function buildHeadline() {
  showVerdict();
  byId("sentence").textContent = data.headline.sentence;
  fill(byId("tiles"), {}, [
    data.headline.tiles.map((each) => tile(...each)),
    data.diff && tile("Changed", figure(changes.size), sectionLink("changes", "trains, against the old plan")),
    hasGap && roomTile(),
  ]);
  showAssumptions();
  byId("footer").textContent = `Problem ${data.problem}. Made by lns-yard ${data.version}. Charts by Plotly.js (MIT licence).`;
}

function amountsPlot(amounts, colour) {
  const names = Object.keys(amounts).map(labelOf), x = Object.values(amounts);
  const trace = {
    type: "bar", orientation: "h", x, text: x.map(figure), textposition: "outside", cliponaxis: false,
    marker: { color: colour }, hoverinfo: "skip",
  };
  return plot([trace], {
    margin: { l: 10, r: 70, t: 4, b: 4 }, xaxis: { visible: false, fixedrange: true, rangemode: "tozero" },
    yaxis: { ...namedTicks(names), autorange: "reversed", showgrid: false, fixedrange: true, ticklabelstandoff: 6 },
  }, Math.max(60, 30 * names.length));
}

function buildFigures() {
  const rows = (amounts) => Object.entries(amounts).map(([name, value]) => [labelOf(name), value]);
  section("cost", element("div", { class: "grid" },
    // Ranked terms have units of their own, so they share no axis.
    card("The objective, part by part", data.levels.length ? table([], rows(data.terms)) : amountsPlot(data.terms, COLOURS.blue)),
    Object.keys(data.counts).length > 0 && card("Counts", table([], rows(data.counts)))));
}

// The headline figures, the objective by term, and how the search went.

const percent = (share) => `${(100 * share).toFixed(1)} %`;

// A bound and a gap are rounded to the side on which they still hold.
const roundedWith = (round, value, scale) => round(Number((value * scale).toFixed(4))) / scale;
const boundFigure = (value) =>
  figure(roundedWith(data.sense === "min" ? Math.floor : Math.ceil, value, Math.abs(value) < 1000 ? 100 : 1));
const gapFigure = (gap) => percent(gap && Math.max(roundedWith(Math.ceil, gap, 1000), 0.001));

function buildTiles() {
  const { bound, run, feasible, violations } = data;
  byId("verdict").textContent = feasible ? "Valid plan" : `Invalid: ${counted(violations.length, "breach", "breaches")}`;
  byId("verdict").className = feasible ? "" : "invalid";
  const tile = (label, value, note) => card(null, soft(label), element("b", {}, value), element("small", {}, note));
  const proved = data.omissions.filter(({ certainty }) => certainty === "proved").length;
  const outlook = bound?.complete ? "more time would not improve it" : "more time may improve it";
  fill(byId("tiles"), {}, [
    data.levels.length > 1
      ? tile("Objective", data.levels.map((name) => figure(data.terms[name])).join(" / "), data.levels.join(", then "))
      : tile("Objective", figure(data.objective), `${data.sense === "min" ? "lower" : "higher"} is better`),
    bound ? tile("Proved bound", boundFigure(bound.value), outlook) : tile("Proved bound", "–", "none was proved"),
    bound !== null && bound.gap !== null
      && tile("Gap", gapFigure(bound.gap), bound.gap ? "at most, to the best possible plan" : `${data.levels[0] ?? "the plan"} is optimal`),
    data.explained
      ? tile("Left out", figure(data.omissions.length), `${figure(proved)} proved impossible`)
      : tile("Left out", "–", "not worked out in time"),
    data.diff && tile("Changed", figure(changes.size), element("a", { href: "#changes" }, "trains, against the old plan")),
    run && tile("Search", `${run.seconds.toFixed(1)} s`, `${figure(run.iterations)} moves, seed ${run.seed}`),
    data.warnings.length > 0
      && tile("Warnings", figure(data.warnings.length), element("a", { href: "#warnings" }, "at the end of the page")),
  ]);
  const overrides = data.overrides.map(([name, value]) => `, with ${name} = ${value}`).join("");
  byId("footer").textContent = `Problem ${data.problem}${overrides}. Made by lns-yard ${data.version}. Charts by Plotly.js (MIT licence).`;
}

function amountsPlot(amounts, colour) {
  const names = Object.keys(amounts).map(words), x = Object.values(amounts);
  const trace = {
    type: "bar", orientation: "h", x, text: x.map(figure), textposition: "outside", cliponaxis: false,
    marker: { color: colour }, hoverinfo: "skip",
  };
  return plot([trace], {
    margin: { l: 10, r: 70, t: 4, b: 4 }, xaxis: { visible: false, fixedrange: true, rangemode: "tozero" },
    yaxis: { ...namedTicks(names), autorange: "reversed", showgrid: false, fixedrange: true, ticklabelstandoff: 6 },
  }, Math.max(60, 30 * names.length));
}

function buildCost() {
  const counts = Object.entries(data.counts).map(([name, count]) => [words(name), count]);
  const parts = data.bound?.parts ?? {};
  section("cost", element("div", { class: "grid", style: "grid-template-columns: repeat(auto-fit, minmax(300px, 1fr))" },
    // Ranked terms have units of their own, so they share no axis.
    card("By term", data.levels.length
      ? table([], Object.entries(data.terms).map(([name, value]) => [words(name), value]))
      : amountsPlot(data.terms, COLOURS.blue)),
    Object.keys(parts).length > 0 && card("What each step of the proof adds to the bound", amountsPlot(parts, COLOURS.green)),
    counts.length > 0 && card("Counts", table([], counts))));
}

function axisFor(title, values) {
  const low = Math.min(...values), isSteep = low > 0 && Math.max(...values) > 10 * low;
  return isSteep ? { ...titled(`${title} (log scale)`), type: "log", dtick: "D2", tickformat: "~s", minorloglabels: "complete" } : titled(title);
}

function tracePlot({ trace, seconds }, bound) {
  const points = [...trace, { ...trace.at(-1), seconds: Math.max(seconds, trace.at(-1).seconds) }];
  const x = points.map((point) => point.seconds), y = points.map((point) => point.objective);
  const traces = [{ type: "scatter", mode: "lines", name: "Best plan", x, y, line: { shape: "hv" }, hovertemplate: "%{y:,.0f} at %{x:.1f} s" }];
  const floor = bound > 0 ? [bound] : [];
  for (const value of floor) {
    traces.push({ type: "scatter", mode: "lines", name: "Bound", x: [0, x.at(-1)], y: [value, value], line: LIMIT_LINE, hoverinfo: "y" });
  }
  const yaxis = axisFor("objective", [...y, ...floor]);
  return plot(traces, { showlegend: true, xaxis: { ...titled("seconds"), rangemode: "tozero" }, yaxis }, 280);
}

// With ranked terms the search weighs them into one cost, which shares no axis with the best objective.
function searchCards(points) {
  if (!points.length) return null;
  const line = (name, key) => ({
    type: "scatter", mode: "lines", name, x: points.map(({ seconds }) => seconds), y: points.map((point) => point[key]),
    text: points.map(({ phase }) => phase), hovertemplate: "%{y} at %{x:.1f} s, in %{text}",
  });
  const chart = (title, lines, yaxis) => card(title,
    plot(lines, { showlegend: lines.length > 1, xaxis: { ...titled("seconds"), rangemode: "tozero" }, yaxis }, 280));
  const costs = [line("Current, with penalties", "current"), ...(data.levels.length ? [] : [line("Best plan", "best")])];
  const scaled = (title, lines) => axisFor(title, lines.flatMap(({ y }) => y).filter((value) => value !== null));
  const thresholds = [line("Threshold", "threshold")];
  return [
    chart("Current cost over time", costs, scaled("cost", costs)),
    chart("Mean threshold over time", thresholds, scaled("threshold", thresholds)),
    chart("Acceptance rate over time", [line("Accepted", "acceptance_rate")], { ...titled("moves accepted"), tickformat: ".0%", rangemode: "tozero" }),
  ];
}

function buildRun() {
  const { run } = data;
  if (!run) return;
  const results = Object.entries(run.neighbourhoods).flatMap(([phase, totals]) =>
    Object.entries(totals).map(([name, counts]) => ({ phase, name, ...counts })));
  const names = [...new Set(results.map(({ name }) => name))];
  const series = Object.fromEntries(Object.entries(run.neighbourhoods)
    .map(([phase, totals]) => [phase, names.map((name) => totals[name]?.gain ?? 0)]));
  const rows = results.map(({ phase, name, tries, accepts, gain, seconds }) => [phase, name, tries, accepts, gain, seconds]);
  const levelCard = (name, level) => card(`${words(name)} over time`,
    tracePlot({ ...run, trace: run.trace.map((point, at) => ({ ...point, objective: run.tie_trace[at][level] })) }));
  section("run",
    element("div", { class: "grid" },
      run.trace.length > 0 && card(`${words(data.levels[0] ?? "objective")} over time`, tracePlot(run, data.bound?.value)),
      run.trace.length > 0 ? data.levels.slice(1).map(levelCard) : null,
      searchCards(run.search_trace),
      names.length > 0 && card("Gain by neighbourhood and phase", PANELS.Columns({ unit: "gain", labels: names, series, limit: null }))),
    card(null, element("p", { class: "soft" }, `${counted(run.workers, "worker")}; stopped by: ${run.stopped_by}.`),
      PANELS.Table({ header: ["Phase", "Neighbourhood", "Tries", "Accepts", "Gain", "Seconds"], rows })));
}

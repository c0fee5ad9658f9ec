// The folded section for those who tune the solver: the bound, and how the search went.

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

function runCards(run) {
  const results = Object.entries(run.neighbourhoods).flatMap(([phase, totals]) =>
    Object.entries(totals).map(([name, counts]) => ({ phase, name, ...counts })));
  const names = [...new Set(results.map(({ name }) => name))];
  const series = Object.fromEntries(Object.entries(run.neighbourhoods)
    .map(([phase, totals]) => [phase, names.map((name) => totals[name]?.gain ?? 0)]));
  const rows = results.map(({ phase, name, tries, accepts, gain, seconds }) => [phase, name, tries, accepts, gain, seconds]);
  const levelCard = (name, level) => card(`${words(name)} over time`,
    tracePlot({ ...run, trace: run.trace.map((point, at) => ({ ...point, objective: run.tie_trace[at][level] })) }));
  return [
    element("div", { class: "grid" },
      run.trace.length > 0 && card(`${words(data.levels[0] ?? "objective")} over time`, tracePlot(run, data.bound?.value)),
      run.trace.length > 0 ? data.levels.slice(1).map(levelCard) : null,
      searchCards(run.search_trace),
      names.length > 0 && card("Gain by neighbourhood and phase", PANELS.Columns({ unit: "gain", labels: names, series, limit: null }))),
    card(null, element("p", { class: "soft" }, `${counted(run.workers, "worker")}; stopped by: ${run.stopped_by}.`),
      longTable(["Phase", "Neighbourhood", "Tries", "Accepts", "Gain", "Seconds"], rows, (row) => row)),
  ];
}

function solverTiles() {
  const { bound, run } = data;
  return element("div", { class: "tiles" },
    data.levels.length > 1
      ? tile("Objective", data.levels.map((name) => figure(data.terms[name])).join(" / "), data.levels.join(", then "))
      : tile("Objective", figure(data.objective), `${data.sense === "min" ? "lower" : "higher"} is better`),
    bound
      ? tile("Proved bound", boundFigure(bound.value), `more time ${bound.complete ? "would not" : "may"} improve it`)
      : tile("Proved bound", "–", "none was proved"),
    hasGap && tile("Gap", gapFigure(bound.gap), bound.gap ? "at most, to the best possible plan" : `${data.levels[0] ?? "the plan"} is optimal`),
    run && tile("Search", `${run.seconds.toFixed(1)} s`, `${figure(run.iterations)} moves, seed ${run.seed}`));
}

// A chart needs its width, so these are made when the section is first opened.
function buildRun() {
  const fold = byId("run").firstChild, parts = data.bound?.parts ?? {};
  const unfold = () => {
    fill(fold, {}, [
      solverTiles(),
      Object.keys(parts).length > 0 && card("What each step of the proof adds to the bound", amountsPlot(parts, COLOURS.green)),
      data.run && runCards(data.run),
    ]);
    drawPlots();
  };
  fold.addEventListener("toggle", unfold, { once: true });
  section("run");
}

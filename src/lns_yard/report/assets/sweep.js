// The summary of a sweep: the comparisons, each run's objective, and the convergence curves.

const PLOTTED_INSTANCES = 40, TRACED_VARIANTS = 8;

function textTable({ header, rows, names }) {
  const node = table(header, rows);
  for (const row of node.rows) for (const cell of [...row.cells].slice(names)) cell.className = "figure";
  return element("div", { class: "rows" }, node);
}

function runsPlot(variants) {
  const runs = variants.flatMap(({ runs }, row) => runs.map((run) => ({ row, ...run })));
  const dots = {
    type: "scatter", mode: "markers", name: "Run", x: runs.map((run) => run.objective), y: runs.map((run) => run.row),
    marker: { size: 9, opacity: 0.6, color: COLOURS.blue }, hoverinfo: "text",
    hovertext: runs.map((run) => `Seed ${run.seed}: ${figure(run.objective)}`),
  };
  const medians = {
    type: "scatter", mode: "markers", name: "Median", x: variants.map(({ median }) => median), hoverinfo: "x",
    y: variants.map((_, row) => row), marker: { symbol: "line-ns", size: 16, line: { width: 2, color: INK } },
  };
  const yaxis = { ...namedTicks(variants.map(({ label }) => shortened(label, 50))), range: [variants.length - 0.5, -0.5] };
  return plot([dots, medians], { showlegend: true, xaxis: titled("objective"), yaxis }, Math.max(280, 80 + 22 * variants.length));
}

function curvesPlot({ curves, unit, times, target }, variants) {
  const shown = curves.slice(0, TRACED_VARIANTS);
  const traces = shown.flatMap(({ low, median, high }, row) => {
    const line = { type: "scatter", mode: "lines", legendgroup: `${row}` };
    // A band needs both its edges, and the runs without a plan leave one open.
    const known = times.map((_, at) => at).filter((at) => low[at] !== null && high[at] !== null);
    const outline = [...known.map((at) => [times[at], low[at]]), ...known.reverse().map((at) => [times[at], high[at]])];
    const band = {
      ...line, x: outline.map(([x]) => x), y: outline.map(([, y]) => y), fill: "toself",
      fillcolor: `${SERIES[row]}30`, line: { width: 0 }, showlegend: false, hoverinfo: "skip",
    };
    const name = literal(shortened(variants[row].label, 50));
    return [band, { ...line, x: times, y: median, name, line: { width: 1.8, color: SERIES[row] } }];
  });
  // The first plans are far worse than the last, so the axis is fitted to the later half.
  const late = shown.flatMap(({ low, high }) => [low, high].flatMap((edge) => edge.slice(times.length / 2)))
    .filter((value) => value !== null);
  const low = Math.min(...late), high = Math.max(...late), room = 0.15 * (high - low) || 1;
  const yaxis = { ...titled("objective"), range: late.length ? [low - room, high + room] : undefined };
  const shapes = target === null ? [] : [
    { type: "line", xref: "paper", x0: 0, x1: 1, y0: target, y1: target, line: { dash: "dot", width: 1, color: INK } },
  ];
  const legend = { orientation: "h", x: 0, y: 1, yanchor: "bottom", font: { size: 10 }, tracegroupgap: 0 };
  return plot(traces, { showlegend: true, legend, shapes, xaxis: { ...titled(unit), rangemode: "tozero" }, yaxis }, 360);
}

byId("verdict").textContent = "Sweep";
byId("footer").textContent = `Made by lns-yard ${data.version}. Charts by Plotly.js (MIT licence).`;
const filledTables = (...tables) => tables.filter(({ rows }) => rows.length > 0).map(textTable);
section("outcome", card(null, data.conclusions.map((text) => element("h3", {}, text)),
  filledTables(data.comparisons, data.counts, data.ranking)));
section("instances", card(null, filledTables(data.cases, data.convergence)),
  data.instances.slice(0, PLOTTED_INSTANCES).map((own) => element("div", { class: "grid", style: "margin-top: 12px" },
    card(`${own.instance}: each run`, runsPlot(own.variants)),
    card(`${own.instance}: median and quartiles of the best variants`, curvesPlot(own, own.variants)))));
drawPlots();

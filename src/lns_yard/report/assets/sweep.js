// The summary of a sweep: who won, each run's objective, and the objective over time.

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

function tracesPlot(variants) {
  const shown = variants.slice(0, TRACED_VARIANTS);
  const traces = shown.flatMap(({ label, runs }, row) => runs.map(({ trace, seconds, objective }, at) => ({
    type: "scatter", mode: "lines", name: literal(shortened(label, 50)), legendgroup: `${row}`, showlegend: at === 0,
    x: [...trace.map(([time]) => time), seconds], y: [...trace.map(([, value]) => value), objective],
    line: { shape: "hv", width: 1.4, color: SERIES[row] }, hovertemplate: "%{y:,.0f} at %{x:.1f} s<extra></extra>",
  })));
  // The first plans are far worse than the last, so the axis is fitted to the later part of each run.
  const late = traces.flatMap(({ x, y }) => y.filter((_, at) => (x[at + 1] ?? Infinity) >= x.at(-1) * 0.75));
  const low = late.reduce((a, b) => Math.min(a, b)), high = late.reduce((a, b) => Math.max(a, b));
  const room = 0.15 * (high - low) || 1, yaxis = { ...titled("objective"), range: [low - room, high + room] };
  const legend = { orientation: "h", x: 0, y: 1, yanchor: "bottom", font: { size: 10 }, tracegroupgap: 0 };
  return plot(traces, { showlegend: true, legend, xaxis: { ...titled("seconds"), rangemode: "tozero" }, yaxis }, 360);
}

byId("verdict").textContent = "Sweep";
byId("footer").textContent = `Made by lns-yard ${data.version}. Charts by Plotly.js (MIT licence).`;
section("outcome", card(null, data.conclusions.map((text) => element("h3", {}, text)), textTable(data.ranking)));
section("instances", card(null, textTable(data.cases)),
  data.instances.slice(0, PLOTTED_INSTANCES).map(({ name, variants }) => element("div", { class: "grid", style: "margin-top: 12px" },
    card(`${name}: each run`, runsPlot(variants)), card(`${name}: the best variants over time`, tracesPlot(variants)))));
drawPlots();

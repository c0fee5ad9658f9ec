// A problem's own charts and lists: one function for each kind of panel in views.py.

const LIMIT_LINE = { color: INK, width: 1.5, dash: "dash" };

// A time axis whose ticks follow the zoom.
function timePlot(traces, layout, height) {
  const xaxis = (from, to) => ({ range: [from, to], ...timeTicks(from, to, 7) });
  const node = plot(traces, { ...layout, xaxis: xaxis(0, data.horizon), yaxis: { ...layout.yaxis, fixedrange: true } }, height);
  waitingPlots.push(() => node.on("plotly_relayout", (change) => {
    if ("xaxis.tickvals" in change) return;
    const { tickvals, ticktext } = xaxis(...node.layout.xaxis.range);
    Plotly.relayout(node, { "xaxis.tickvals": tickvals, "xaxis.ticktext": ticktext });
  }));
  return node;
}

function stepTrace(name, points, style) {
  const all = [...points, [Math.max(data.horizon, points.at(-1)[0]), points.at(-1)[1]]];
  return {
    type: "scatter", mode: "lines", name, hoverinfo: "text", ...style, line: { shape: "hv", ...style.line },
    x: all.map(([time]) => time), y: all.map(([, value]) => value),
    hovertext: all.map(([time, value]) => `${name} from ${clock(time)}: ${figure(value)}`),
  };
}

const PANELS = {
  Load({ unit, level, limit }) {
    const style = { fill: "tozeroy", fillcolor: `${COLOURS.blue}30`, line: { color: COLOURS.blue, width: 1.2 } };
    const traces = [level.length && stepTrace("Load", level, style), limit.length && stepTrace("Limit", limit, { line: LIMIT_LINE })];
    return timePlot(traces.filter(Boolean), { showlegend: true, yaxis: { ...titled(unit), rangemode: "tozero" } });
  },

  Columns({ unit, labels, series, limit }) {
    const traces = Object.entries(series).map(([name, y]) => ({
      type: "bar", name: literal(name), y, hoverinfo: "text",
      hovertext: y.map((value, at) => literal(`${labels[at]}, ${name}: ${figure(value)}`)),
    }));
    const x = [-0.5, labels.length - 0.5];
    if (limit !== null) traces.push({ type: "scatter", mode: "lines", name: "Limit", x, y: [limit, limit], line: LIMIT_LINE, hoverinfo: "y" });
    const xaxis = { ...namedTicks(labels, Math.ceil(labels.length / 30)), showgrid: false };
    return plot(traces, { barmode: "stack", showlegend: true, xaxis, yaxis: { ...titled(unit), rangemode: "tozero" } });
  },

  Heatmap({ unit, step, values }) {
    const names = Object.keys(values), z = Object.values(values);
    const trace = {
      type: "heatmap", z, x0: step / 2, dx: step, ygap: 1, zmin: 0, hoverinfo: "text",
      colorscale: [[0, "#f7fafd"], [0.5, "#56b4e9"], [1, "#06305c"]],
      colorbar: { thickness: 10, outlinewidth: 0, title: { text: literal(unit), side: "right" } },
      text: z.map((row, at) => row.map((value, slot) => literal(`${names[at]}, ${clock(slot * step, false)}: ${figure(value)}`))),
    };
    const yaxis = { ...namedTicks(names), autorange: "reversed", showgrid: false };
    return timePlot([trace], { yaxis }, Math.max(240, 40 + 18 * names.length));
  },

  Table: ({ header, rows }) => element("div", { class: "rows" }, table(header, rows)),
};

function buildPanels() {
  const cards = (wanted) => data.panels.filter(wanted).map((panel) => card(panel.title, PANELS[panel.type](panel)));
  const charts = cards(({ type }) => type !== "Table"), lists = cards(({ type }) => type === "Table");
  if (charts.length) section("load", element("div", { class: "grid" }, charts));
  if (lists.length) section("lists", lists);
}

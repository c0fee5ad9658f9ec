// A problem's own charts and lists: one function for each kind of panel in views.py.

const LIMIT_LINE = { color: INK, width: 1.5, dash: "dash" };

// A time axis whose ticks follow the zoom and the width.
function timePlot(traces, layout, height) {
  const yaxis = { ...layout.yaxis, fixedrange: true };
  const node = plot(traces, { ...layout, xaxis: { range: [0, data.horizon], tickvals: [] }, yaxis }, height);
  const setTicks = () => {
    const width = node.querySelector(".nsewdrag").getBoundingClientRect().width;
    const { tickvals, ticktext } = timeTicks(...node.layout.xaxis.range, Math.max(1, width / TICK_WIDTH));
    return Plotly.relayout(node, { "xaxis.tickvals": tickvals, "xaxis.ticktext": ticktext, "xaxis.tickangle": 0 });
  };
  waitingPlots.push(() => {
    node.on("plotly_relayout", (change) => "xaxis.tickvals" in change || setTicks());
    return setTicks();
  });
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
};

// A cell such as "A + B" in a column of trains links to each.
function linkedRows({ header, rows }) {
  const linked = (cell) => {
    const names = isKnown(trainOf(cell)) ? [cell] : String(cell).split(" + ");
    if (!names.every((name) => isKnown(trainOf(name)))) return cell;
    return element("span", {}, names.flatMap((name, at) => [at ? " + " : "", link(name, () => openName(name))]));
  };
  return rows.map((row) => row.map((cell, at) => (["Train", "Unit", "Units"].includes(header[at]) ? linked(cell) : cell)));
}

function buildPanels() {
  const charts = data.panels.filter(({ type }) => type !== "Table").map((panel) => card(panel.title, PANELS[panel.type](panel)));
  const lists = data.panels.filter(({ type }) => type === "Table").map((panel) => card(null,
    listHead(panel.title, panel.header, () => panel.rows), longTable(panel.header, linkedRows(panel), (row) => row)));
  if (charts.length) section("load", element("div", { class: "grid" }, charts));
  if (lists.length) section("lists", lists);
}

// The data, and what every part of the page uses. Users' text reaches the page as text nodes only.

const byId = (id) => document.getElementById(id);
const data = JSON.parse(byId("data").textContent);
const DAY = 86400;
const INK = "#1c2733";
const BREACH = "#d55e00";
const COLOURS = {
  blue: "#0072b2", sky: "#8fcdf2", green: "#009e73", orange: "#e69f00",
  purple: "#cc79a7", yellow: "#f0e442", dark: "#33404d", grey: "#b4bcc6",
};
const SERIES = ["blue", "orange", "green", "purple", "sky", "yellow", "dark", "grey"].map((name) => COLOURS[name]);
const swatch = (name, style, kind = "") => element("span", {}, element("i", { class: `swatch ${kind}`, style }), name);
const textOn = (colour) => (["blue", "green", "dark"].includes(colour) ? "#fff" : INK);

function groupBy(items, keyOf) {
  const groups = new Map();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.has(key)) groups.set(key, []);
    groups.get(key).push(item);
  }
  return groups;
}

function fill(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") node.addEventListener(name, value);
    else node.setAttribute(name, value);
  }
  for (const child of children.flat()) if (child !== null && child !== false) node.append(child);
  return node;
}

const element = (tag, attributes = {}, ...children) => fill(document.createElement(tag), attributes, children);
const shape = (tag, attributes = {}, ...children) =>
  fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
const link = (text, click) => element("button", { class: "link", click }, text);
const soft = (text) => element("span", { class: "soft" }, text);
const card = (title, ...children) => element("div", { class: "card" }, title && element("h3", {}, title), ...children);

// Shows a section, and lists it in the header.
function section(id, ...children) {
  const node = fill(byId(id), {}, children);
  node.hidden = false;
  byId("contents").append(sectionLink(id, node.querySelector("h2").textContent));
}

// It leaves the address alone, since that holds the view.
function sectionLink(id, text) {
  const click = (event) => {
    event.preventDefault();
    byId(id).scrollIntoView();
  };
  return element("a", { href: `#${id}`, click }, text);
}

const pad = (number) => String(Math.floor(number)).padStart(2, "0");
const figure = (value) => value.toLocaleString("en-GB", { maximumFractionDigits: Math.abs(value) < 1000 ? 2 : 0 });
const words = (key) => key.charAt(0).toUpperCase() + key.slice(1).replaceAll("_", " ");
const counted = (count, one, many = `${one}s`) => `${figure(count)} ${count === 1 ? one : many}`;
const clamp = (value, low, high) => Math.max(low, Math.min(high, value));
const shortened = (text, most) => (text.length > most ? `${text.slice(0, most - 1)}…` : text);

// A day that is counted from 0. Dates are reckoned in UTC, where every day has 24 hours.
const dayName = (day) =>
  data.start_date ? new Date(Date.parse(data.start_date) + day * DAY * 1000).toISOString().slice(0, 10) : `d${day + 1}`;

function clock(time, seconds = true) {
  const day = Math.floor(time / DAY), rest = time - day * DAY;
  return `${dayName(day)} ${pad(rest / 3600)}:${pad((rest / 60) % 60)}${seconds ? `:${pad(rest % 60)}` : ""}`;
}

// Plotly reads a few HTML tags in its labels, and decodes these three entities.
const literal = (text) => String(text).replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");

const TICK_WIDTH = 90;

function timeTicks(from, to, room) {
  const most = data.start_date ? room * 0.6 : room; // A date makes a label longer.
  const steps = [10, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 10800, 21600, 43200];
  const step = steps.find((size) => (to - from) / size <= most) ?? DAY * Math.ceil((to - from) / DAY / most);
  const tickvals = [];
  for (let time = Math.ceil(from / step) * step; time <= to; time += step) tickvals.push(time);
  return { tickvals, ticktext: tickvals.map((time) => clock(time, step < 60)), tickangle: 0 };
}

function table(header, rows) {
  const cell = (value) => typeof value === "number"
    ? element("td", { class: "figure" }, figure(value))
    : element("td", typeof value === "string" && value.length < 16 ? { class: "tight" } : {}, value);
  const head = header.map((name, at) => element("th", typeof rows[0]?.[at] === "number" ? { class: "figure" } : {}, name));
  return element("table", {},
    head.length > 0 && element("thead", {}, element("tr", {}, head)),
    element("tbody", {}, rows.map((row) => element("tr", {}, row.map(cell)))));
}

function showTip(event, text) {
  const tip = byId("tip");
  tip.hidden = !text;
  if (!text) return;
  tip.textContent = text;
  tip.style.left = `${Math.max(0, Math.min(event.clientX + 14, innerWidth - tip.offsetWidth - 20))}px`;
  tip.style.top = `${Math.min(event.clientY + 16, innerHeight - tip.offsetHeight - 4)}px`;
}

const FONT = { family: getComputedStyle(document.body).fontFamily, size: 12, color: INK };
const waitingPlots = [];

// A chart that is drawn once the timeline is usable.
function plot(traces, layout, height = 240) {
  const node = element("div", { style: `height: ${height}px` });
  const axis = { gridcolor: "#edf0f4", zeroline: false, automargin: true };
  waitingPlots.push(() => Plotly.newPlot(node, traces, {
    font: FONT, margin: { l: 10, r: 24, t: 8, b: 10 }, showlegend: false, colorway: SERIES,
    legend: { orientation: "h", x: 0, y: 1, yanchor: "bottom", traceorder: "normal" },
    ...layout, xaxis: { ...axis, ...layout.xaxis }, yaxis: { ...axis, ...layout.yaxis },
  }, { displayModeBar: false, responsive: true }));
  return node;
}

const titled = (text) => ({ title: { text: literal(text), standoff: 8 } });

// Names are labels of numbered ticks, so that Plotly takes none for a number or a date.
const namedTicks = (names, every = 1) => ({
  tickvals: names.map((_, at) => at).filter((at) => at % every === 0),
  ticktext: names.filter((_, at) => at % every === 0).map(literal),
});

// One at a time, so that the page stays usable.
async function drawPlots() {
  document.body.dataset.usable ??= Math.round(performance.now());
  delete document.body.dataset.complete;
  for (const draw of waitingPlots.splice(0)) {
    await new Promise((resume) => setTimeout(resume));
    await draw();
  }
  document.body.dataset.complete = Math.round(performance.now());
}

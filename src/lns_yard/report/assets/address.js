// Keeps the view in the address, so that it survives a reload and can be passed on.

const ADDRESS_PAUSE = 200; // In milliseconds. Browsers limit how often an address may change.
let addressTimer = null;

function keepInAddress() {
  clearTimeout(addressTimer);
  addressTimer = setTimeout(() => {
    const view = new URLSearchParams({ by: sight.chart.key, from: Math.round(sight.from), to: Math.round(sight.to) });
    if (sight.opened !== null) view.set("open", sight.opened);
    history.replaceState(null, "", `#${view}`);
  }, ADDRESS_PAUSE);
}

function showAddress() {
  const view = new URLSearchParams(location.hash.slice(1));
  const chart = data.charts.find(({ key }) => key === view.get("by"));
  if (!chart) return;
  chooseChart(chart);
  if (isKnown(view.get("open")) && view.has("open")) openName(view.get("open"));
  else focusOn({});
  const [from, to] = ["from", "to"].map((key) => Number(view.get(key)));
  if (Number.isFinite(from + to) && from < to) showTimes(from, to);
}

function followAddress() {
  showAddress();
  addEventListener("hashchange", showAddress);
}

// Names the bars of a Gantt chart: on the bar if it is wide enough, and else beside it.

const LETTER_WIDTH = 6, LABEL_MARGIN = 6, LOWEST_LABEL = 10, SHORTEST_TAIL = 3;

// The bars in sight by row, where those that touch and have the same name are one.
function namedSpans(lane) {
  const rows = groupBy(lane.items.filter(({ bar }) => inSight(bar)), ({ row }) => row);
  return [...rows].map(([row, items]) => {
    const spans = [];
    for (const { bar } of items.sort((one, other) => one.bar.begin - other.bar.begin)) {
      const text = (sight.chart.key === "train" ? placeOf(bar) : bar.train) ?? bar.note, last = spans.at(-1);
      const left = Math.max(bar.begin, sight.from), right = Math.min(bar.end, sight.to);
      if (last?.text === text && left <= last.right) last.right = Math.max(last.right, right);
      else spans.push({ text, left, right, bar });
    }
    return { row, spans };
  });
}

// Where a span's name goes between the times `from` and `to`, or null. Numbers tell trains apart, so a name loses its head first.
function placeLabel({ text, left, right, bar }, from, to) {
  const pixel = secondsPerPixel(), width = (text.length * LETTER_WIDTH + LABEL_MARGIN) * pixel;
  if (left < from) return null;
  if (right - left >= width) return { text, x: left, side: "right", end: right, onBar: true };
  if (bar.train === null || sight.chart.key === "train") return null;
  if (to - right >= width) return { text, x: right, side: "right", end: right + width };
  if (left - from >= width) return { text, x: left, side: "left", end: right };
  const letters = Math.floor(((right - left) / pixel - LABEL_MARGIN) / LETTER_WIDTH);
  return letters > SHORTEST_TAIL ? { text: `…${text.slice(1 - letters)}`, x: left, side: "right", end: right, onBar: true } : null;
}

function labelTrace(strips) {
  const trace = { type: "scatter", mode: "text", name: "labels", x: [], y: [], text: [], textposition: [] };
  trace.textfont = { size: 10, color: [] };
  for (const strip of strips.filter(({ lane }) => lane.rowHeight > LOWEST_LABEL)) {
    for (const { row, spans } of namedSpans(strip.lane)) {
      let taken = sight.from;
      spans.forEach((span, at) => {
        const label = span.text ? placeLabel(span, taken, spans[at + 1]?.left ?? sight.to) : null;
        taken = Math.max(taken, label?.end ?? (sight.chart.key === "train" ? taken : span.right));
        if (!label) return;
        const colour = label.onBar ? textOn(data.kinds[span.bar.kind].colour) : INK;
        trace.x.push(label.x + (label.side === "right" ? 2 : -2) * secondsPerPixel());
        trace.y.push(rowTop(strip, row) + strip.lane.rowHeight / 2);
        trace.text.push(literal(label.text));
        trace.textposition.push(`middle ${label.side}`);
        trace.textfont.color.push(isBright(span.bar) ? colour : "#7d8894");
      });
    }
  }
  return trace;
}

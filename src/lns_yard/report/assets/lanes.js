// Sorts the bars of a Gantt chart into lanes, and into rows within each lane.

const LANE_GAP = 4;
const HEADING_HEIGHT = 22;

// Gives each bar the first free row. A train keeps its row while its bars touch.
function packLane(laneBars) {
  const blocks = [], open = new Map();
  for (const bar of laneBars) {
    let block = bar.train === null ? null : open.get(bar.train);
    if (!block || block.end < bar.begin) {
      blocks.push((block = { begin: bar.begin, end: bar.end, bars: [] }));
      open.set(bar.train, block);
    }
    block.end = Math.max(block.end, bar.end);
    block.bars.push(bar);
  }
  const ends = [], items = [];
  for (const block of blocks) {
    let row = ends.findIndex((end) => end <= block.begin);
    if (row < 0) row = ends.length;
    ends[row] = block.end;
    for (const bar of block.bars) items.push({ bar, row });
  }
  return { items, depth: Math.max(1, ends.length) };
}

function markLane(name, marks) {
  return { name, heading: "", items: [], depth: 1, rowHeight: 16, marks, pinned: true };
}

const breachMarks = data.violations.filter((breach) => breach.time !== null).map((breach) => ({ time: breach.time, breach }));
const omissionMarks = data.omissions.filter(({ late }) => !late).map((omission) => ({ time: folded(omission.time), omission }));
const latenessMarks = data.omissions.filter(({ late }) => late).map((lateness) => ({ time: folded(lateness.time), lateness }));

function lanesOf(chart) {
  if (chart.packed) return chart.packed;
  const barsOfLane = groupBy(bars, (bar) => chart.laneOf[bar.index]);
  const namesOf = ({ trains, resource }) => (chart.key === "train" ? trains : [resource]);
  const marksOfLane = groupBy(breachMarks.flatMap((mark) => namesOf(mark.breach).map((name) => ({ name, ...mark }))),
    (mark) => mark.name);
  const lanes = chart.lanes.map((lane, number) => {
    const { items, depth } = packLane(barsOfLane.get(number) ?? []);
    const rowHeight = depth === 1 ? 15 : depth <= 4 ? 11 : clamp(Math.floor(120 / depth), 3, 11);
    return { ...lane, items, depth, rowHeight, marks: marksOfLane.get(lane.name) ?? [] };
  });
  const pinned = [markLane("Breaches", breachMarks), markLane("Left out", omissionMarks), markLane("Late", latenessMarks)];
  chart.packed = [...pinned.filter((lane) => lane.marks.length), ...lanes];
  return chart.packed;
}

// Stacks lanes from the top, in pixels, with room for a heading wherever it changes.
function stackLanes(lanes) {
  let top = 0, heading = "";
  const strips = lanes.map((lane) => {
    const headed = lane.heading !== heading && lane.heading !== "";
    heading = lane.heading;
    top += headed ? HEADING_HEIGHT : 0;
    const strip = { lane, top, height: lane.depth * lane.rowHeight + LANE_GAP, headed };
    top += strip.height;
    return strip;
  });
  return { strips, height: top };
}

const rowTop = (strip, row) => strip.top + LANE_GAP / 2 + row * strip.lane.rowHeight;

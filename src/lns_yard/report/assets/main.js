// Builds the page. The timeline comes first.

async function build() {
  for (const part of [buildTiles, buildBreaches, buildTimeline, buildLayout, buildCost, buildOmissions, buildPanels, buildRun, buildWarnings]) {
    part();
  }
  if (data.charts.length) await drawGantt();
  await drawPlots();
}

build();

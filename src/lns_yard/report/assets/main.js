// Builds the page. The timeline comes first.

async function build() {
  const parts = [
    buildTiles, buildBreaches, buildTimeline, buildChanges, buildLayout, buildCost, buildOmissions, buildPanels, buildRun, buildWarnings,
  ];
  for (const part of parts) part();
  if (data.charts.length) await drawGantt();
  await drawPlots();
}

build();

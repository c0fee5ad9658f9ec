// Builds the page. The timeline comes first.

async function build() {
  const parts = [
    buildHeadline, buildBreaches, buildTimeline, buildChanges, buildOmissions, buildLayout, buildPanels, buildFigures, buildRun,
  ];
  for (const part of parts) part();
  if (data.charts.length) {
    followAddress();
    await drawGantt();
  }
  await drawPlots();
}

build();

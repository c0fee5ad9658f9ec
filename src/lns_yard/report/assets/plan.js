// The plan's bars and texts, sorted for look-up.

const bars = data.bars.begin.map((begin, index) => ({
  index,
  begin,
  end: begin + Math.max(0, data.bars.length[index]),
  kind: data.bars.kind[index],
  train: data.trains[data.bars.train[index]] ?? null,
  note: data.notes[data.bars.note[index]],
  place: data.bars.place[index],
})).sort((one, other) => one.begin - other.begin || one.index - other.index);
const barsOfTrain = groupBy(bars, (bar) => bar.train);
const itineraries = new Map(data.itineraries);
const aliases = new Map(data.aliases);
const omissions = new Map(data.omissions.map((omission) => [omission.name, omission]));
const changes = new Map(data.diff?.changes.map((change) => [change.train, change]));

// The breaches, the changes, what is left out, and the warnings.

const ROWS_AT_ONCE = 200;
const CERTAINTIES = {
  proved: ["proved", "No valid plan covers it."],
  choice: ["either-or", "It is proved that no valid plan covers it beside the events named."],
  observed: ["in this plan", "Seen in this plan. Another plan may cover it."],
};

function certaintyTag({ certainty }) {
  const [text, title] = CERTAINTIES[certainty];
  return element("span", { class: `tag ${certainty}`, title }, text);
}

// A table that grows on request, since a bad plan can have very many rows.
function longTable(header, items, rowOf) {
  const node = element("div", { class: "rows" });
  const show = (count) => node.replaceChildren(table(header, items.slice(0, count).map(rowOf)),
    items.length > count ? element("p", {}, link(`Show more of the ${figure(items.length)}`, () => show(3 * count))) : "");
  show(ROWS_AT_ONCE);
  return node;
}

function buildBreaches() {
  if (!data.violations.length) return;
  section("breaches", card(null, longTable(["Rule", "Time", "Resource", "What is wrong"], data.violations, (breach) => [
    element("span", { class: "tight" }, link(breach.rule, () => showBreach(breach))),
    breach.time === null ? "" : clock(breach.time), breach.resource ?? "", breach.message,
  ])));
}

function buildChanges() {
  if (!data.diff) return;
  const { before, after, left_out: leftOut, covered } = data.diff;
  const rowOf = ({ train, time, text }) => [element("span", { class: "tight" }, link(train, () => openName(train))), clock(time), text];
  const names = (title, list) => list.length > 0 && element("p", {}, `${title}: ${list.join(", ")}.`);
  const terms = Object.entries(after.terms).map(([name, value]) => [words(name), before.terms[name] ?? 0, value]);
  section("changes",
    card(null, changes.size ? longTable(["Train", "From", "Change"], data.diff.changes, rowOf) : "No train has changed.",
      names("Newly left out", leftOut), names("Newly covered", covered)),
    card("Objective before and after", table(["", "Old", "New"], [["Objective", before.objective, after.objective], ...terms])));
}

function buildOmissions() {
  if (!data.omissions.length) return;
  const holder = element("div"), filters = element("div", { class: "tools" });
  const choose = (items, button) => {
    for (const each of filters.children) each.setAttribute("aria-pressed", each === button);
    holder.replaceChildren(longTable(["Name", "Kind", "Time", "Cause", "Certainty", "Reason"], items, (omission) => [
      link(omission.name, () => showOmission(omission)), omission.kind, clock(omission.time), omission.cause,
      certaintyTag(omission), omission.reason,
    ]));
  };
  const causes = [...groupBy(data.omissions, ({ cause }) => cause)].sort((one, other) => other[1].length - one[1].length);
  for (const [cause, items] of [["all", data.omissions], ...causes]) {
    filters.append(element("button", { click: (event) => choose(items, event.currentTarget) },
      `${words(cause)} `, element("b", {}, figure(items.length))));
  }
  choose(data.omissions, filters.firstChild);
  const key = Object.entries(CERTAINTIES).flatMap(([certainty, [, meaning]]) => [certaintyTag({ certainty }), ` ${meaning} `]);
  section("omissions", card(null, filters, holder, element("p", { class: "soft" }, key)));
}

function buildWarnings() {
  if (data.warnings.length) section("warnings", card(null, longTable([], data.warnings, (warning) => [warning])));
}

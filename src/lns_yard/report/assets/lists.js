// The breaches, the changes, and what is left out or late.

const ROWS_AT_ONCE = 200;
// The label, and its meaning for what is left out and for what is late.
const CERTAINTIES = {
  proved: ["proved", "No valid plan covers it.", "No valid plan avoids the delay."],
  choice: ["either-or", "No valid plan covers it beside the events named.", "It or one of the trains named is late."],
  observed: ["in this plan", "Seen in this plan. Another plan may cover it.", "Seen in this plan. Another may avoid the delay."],
};

const meaningOf = ({ certainty, late }) => CERTAINTIES[certainty][late ? 2 : 1];
const certaintyTag = (omission) =>
  element("span", { class: `tag ${omission.certainty}`, title: meaningOf(omission) }, CERTAINTIES[omission.certainty][0]);
const listHead = (title, header, rowsOf) =>
  element("div", { class: "list-head" }, element("h3", {}, title), printButton(title, header, rowsOf));

// A table that grows on request, since a bad plan can have very many rows.
function longTable(header, items, rowOf) {
  const node = element("div", { class: "rows" });
  const show = (count) => node.replaceChildren(table(header, items.slice(0, count).map(rowOf)),
    items.length > count ? element("p", {}, link(`Show more of the ${figure(items.length)}`, () => show(3 * count))) : "");
  show(ROWS_AT_ONCE);
  return node;
}

// A list whose last column is a sentence. On a narrow screen that goes under the others.
function reasonList(title, header, items, rowOf) {
  const rows = longTable(header, items, rowOf);
  rows.classList.add("reasons");
  return [listHead(title, header, () => items.map(rowOf)), rows];
}

const tightLink = (text, click) => element("span", { class: "tight" }, link(text, click));

function buildBreaches() {
  if (!data.violations.length) return;
  const rowOf = (breach) => [
    tightLink(breach.rule, () => showBreach(breach)), breach.time === null ? "" : clock(breach.time), breach.resource ?? "", breach.message,
  ];
  const title = counted(data.violations.length, "breach", "breaches");
  section("breaches", card(null, reasonList(title, ["Rule", "Time", "Resource", "What is wrong"], data.violations, rowOf)));
}

function buildChanges() {
  if (!data.diff) return;
  const { before, after, left_out: leftOut, covered } = data.diff;
  const rowOf = ({ train, time, text }) => [tightLink(train, () => openName(train)), clock(time), text];
  const names = (title, list) => list.length > 0 && element("p", {}, `${title}: ${list.join(", ")}.`);
  const terms = Object.entries(after.terms).map(([name, value]) => [labelOf(name), before.terms[name] ?? 0, value]);
  const title = counted(changes.size, "changed train");
  section("changes",
    card(null, changes.size ? reasonList(title, ["Train", "From", "Change"], data.diff.changes, rowOf) : "No train has changed.",
      names("Newly left out", leftOut), names("Newly covered", covered)),
    card("Before and after", table(["", "Old", "New"], [["Objective", before.objective, after.objective], ...terms])));
}

function omissionsCard(heading, all) {
  const holder = element("div"), filters = element("div", { class: "tools" });
  const rowOf = (omission) => [
    tightLink(omission.name, () => showOmission(omission)), omission.kind, clock(omission.time), omission.cause, certaintyTag(omission),
    element("span", {}, omission.reason, " ", relatedLinks(omission.related, omission.time)),
  ];
  const choose = (title, items, button) => {
    for (const each of filters.children) each.setAttribute("aria-pressed", each === button);
    holder.replaceChildren(...reasonList(title, ["Name", "Kind", "Time", "Cause", "Certainty", "Reason"], items, rowOf));
  };
  const causes = [...groupBy(all, ({ cause }) => cause)].sort((one, other) => other[1].length - one[1].length);
  for (const [cause, items] of [["all", all], ...causes]) {
    filters.append(element("button", { click: (event) => choose(`${heading}: ${cause}`, items, event.currentTarget) },
      `${words(cause)} `, element("b", {}, figure(items.length))));
  }
  choose(`${heading}: all`, all, filters.firstChild);
  const key = [...groupBy(all, ({ certainty }) => certainty).values()].flatMap(([one]) => [certaintyTag(one), ` ${meaningOf(one)} `]);
  return card(null, filters, holder, element("p", { class: "soft" }, key));
}

function buildOmissions() {
  const leftOut = data.omissions.filter(({ late }) => !late), late = data.omissions.filter((omission) => omission.late);
  if (leftOut.length) section("omissions", omissionsCard("Left out", leftOut));
  if (late.length) section("late", omissionsCard("Late", late));
}

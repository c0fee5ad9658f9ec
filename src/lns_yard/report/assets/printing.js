// Prints one list, or the whole page with its charts scaled to the paper.

// `rowsOf` is called only then, since the page may show only a part of a long list.
function printButton(title, header, rowsOf) {
  const click = () => {
    const remark = data.feasible ? "" : " This plan is invalid, and must not be worked.";
    byId("printout").replaceChildren(element("h2", {}, title), element("p", {}, `${data.name}.${remark}`), table(header, rowsOf()));
    document.body.classList.add("printing");
    print();
  };
  return element("button", { class: "print", "aria-label": `Print: ${title}`, click }, "Print");
}

addEventListener("beforeprint", () => {
  for (const chart of document.querySelectorAll(".main-svg")) {
    const viewBox = `0 0 ${chart.getAttribute("width")} ${chart.getAttribute("height")}`;
    fill(chart, { viewBox, preserveAspectRatio: "xMinYMin" }, []);
  }
});

addEventListener("afterprint", () => {
  for (const chart of document.querySelectorAll(".main-svg")) chart.removeAttribute("viewBox");
  document.body.classList.remove("printing");
  byId("printout").replaceChildren();
});

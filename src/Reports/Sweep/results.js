"use strict";

/**
 * The results of any sweep. Returns a function that shows new ones.
 * `source.links` gives a model's report and file, and `source.caseAt` a load case with its motion, or else null.
 */
function results(root, source) {
  let section, shown, page;
  addEventListener("hashchange", () => page?.show());
  return (fresh) => {
    if (shown !== fresh.kind) {
      section?.remove();
      section = root.appendChild(el("section"));
      page = fresh.kind === "loads" ? loads(section, source.caseAt) : aggregates(section, source.links);
      shown = fresh.kind;
    }
    page.take(fresh);
    page.show();
  };
}

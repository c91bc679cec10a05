"use strict";

/** The table and the charts of a sweep that scores models. `links` gives a model's report and file. */
function aggregates(root, links) {
  const across = chooser("x", "Across");
  const up = chooser("y", "Up");
  const ranks = chartPart("Error against rank, with the spread over seeds", true);
  const cost = chartPart("Accuracy against cost", true);
  const heat = chartPart("Median error over two axes", false, el("p", { className: "controls" }, across, up));
  const parallel = chartPart("Parallel coordinates, of up to 400 rows", false);
  const filter = filterBox("rank=4 error<10% auto");
  const best = el("p", { className: "banner good" });
  const outdated = el("p", { id: "outdated", className: "banner poor", hidden: true });
  const count = el("span", { id: "count", role: "status" });
  const listing = el("div", { id: "rows" });
  root.append(el("h2", {}, "Results"), outdated, best, el("p", { className: "controls" }, el("label", {}, "Filter ", filter), count),
    ranks.figure, cost.figure, heat.figure, parallel.figure, el("h2", {}, "Rows"), listing);

  let sweep, data, drawn;
  const labelOf = (model) => sweep.modelAxes.map((name, i) => `${name}=${model.cells[i]}`).join(" ");
  const linksOf = (model, id) => (model.file ? links(model).map(([text, href]) => el("a", { href, id: `${text}-${id}`, className: "action" }, text)) : []);

  function showCharts(rows) {
    const scored = rows.filter((row) => data.score(row) !== undefined);
    for (const { figure } of [ranks, cost, heat, parallel]) figure.hidden = !scored.length;
    if (!scored.length) return;
    const methods = byMethod(sweep, scored, data.score);
    plotRanks(ranks.chart, methods, data.scoreName);
    plotCost(cost.chart, methods, labelOf, data.scoreName);
    const names = data.axes.map(({ name }) => name);
    const usual = sweep.caseAxes.length > 1 ? sweep.caseAxes : names;
    const chosen = [choose(across, "x", names, usual[0]), choose(up, "y", names, usual[1] ?? usual[0])]
      .map((name) => data.axes[names.indexOf(name)]);
    heat.figure.hidden = parallel.figure.hidden = !names.length;
    if (!names.length) return;
    plotHeat(heat.chart, scored, ...chosen, data);
    plotParallel(parallel.chart, scored, data.axes, data.score);
  }

  function show() {
    const query = currentFilter(filter);
    const rows = filtered(data.rows, data.columns, query);
    count.textContent = `${rows.length} of ${data.rows.length} rows`;
    const wanted = JSON.stringify([query, view.get("x"), view.get("y")]);
    if (drawn !== wanted) showCharts(rows);
    drawn = wanted;
    showListing(listing, rows, data.columns, (row, k) => linksOf(row.model, k));
  }

  function take(fresh) {
    [sweep, data, drawn] = [fresh, rowsOf(fresh), null];
    showOutdated(outdated, data.outdated, data.rows.length);
    const [winner] = sweep.models.filter((model) => model.beyondNoise !== null).sort((a, b) => a.beyondNoise - b.beyondNoise || a.validation - b.validation);
    refill(best, winner ? [el("strong", {}, "Best by error beyond the noise: "), `${labelOf(winner)} (${percent(winner.beyondNoise)}) `, ...linksOf(winner, "best")] : "No model has finished yet.");
  }

  return { take, show };
}

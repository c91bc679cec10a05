"use strict";

/** The table and the charts of one sweep. Returns a function that shows new rows. `links` gives a model's report and file. */
function aggregates(root, links) {
  const pageLength = 25;
  const part = (title, half, ...controls) => {
    const chart = el("div");
    return { chart, figure: el("figure", { className: half ? "half" : "" }, el("figcaption", {}, title), controls, chart) };
  };
  const chooser = (name, label) => el("label", {}, `${label} `, el("select", { id: `heat-${name}`, onchange: (event) => view.set({ [name]: event.target.value }) }));
  const across = chooser("x", "Across");
  const up = chooser("y", "Up");
  const ranks = part("Error against rank, with the spread over seeds", true);
  const cost = part("Accuracy against cost", true);
  const heat = part("Median error over two axes", false, el("p", { className: "controls" }, across, up));
  const parallel = part("Parallel coordinates, of up to 400 rows", false);
  let typing;
  const filter = el("input", {
    id: "filter", type: "search", placeholder: "rank=4 error<10% auto",
    oninput() {
      clearTimeout(typing);
      typing = setTimeout(() => view.set({ filter: filter.value, page: null }), 250);
    },
  });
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
    const chosen = [[across, "x", usual[0]], [up, "y", usual[1] ?? usual[0]]].map(([control, key, otherwise]) => {
      const name = names.includes(view.get(key)) ? view.get(key) : otherwise;
      control.lastChild.replaceChildren(...names.map((each) => el("option", { selected: each === name }, each)));
      return data.axes[names.indexOf(name)];
    });
    heat.figure.hidden = parallel.figure.hidden = !names.length;
    if (!names.length) return;
    plotHeat(heat.chart, scored, ...chosen, data);
    plotParallel(parallel.chart, scored, data.axes, data.score);
  }

  function showTable(rows) {
    const order = data.columns.find(({ name }) => name === view.get("sort"));
    const descending = view.get("down");
    if (order) rows.sort((a, b) => compare(order.of(a), order.of(b), descending ? -1 : 1));
    const pages = Math.max(1, Math.ceil(rows.length / pageLength));
    const page = Math.min(pages, Math.max(1, Math.floor(view.get("page")) || 1));
    const heading = (column, k) => el("th", { scope: "col", "aria-sort": column !== order ? "none" : descending ? "descending" : "ascending" }, el("button", {
      id: `sort-${k}`, onclick: () => view.set({ sort: column.name, down: column === order && !descending ? 1 : null, page: null }),
    }, column.name));
    const cells = (row, k) => [...data.columns.map(({ of, show = String }) => (of(row) === null ? "" : show(of(row)))), linksOf(row.model, k)];
    const turn = (text, to) => el("button", { id: text, disabled: to < 1 || to > pages, onclick: () => view.set({ page: to }) }, text);
    refill(listing, table([...data.columns.map(heading), ""], rows.slice((page - 1) * pageLength, page * pageLength).map(cells)),
      el("p", { className: "controls" }, turn("Previous", page - 1), `Page ${page} of ${pages}`, turn("Next", page + 1)));
  }

  function show() {
    if (!data) return;
    const query = view.get("filter") ?? "";
    if (document.activeElement !== filter) filter.value = query;
    const rows = filtered(data.rows, data.columns, query);
    count.textContent = `${rows.length} of ${data.rows.length} rows`;
    const wanted = JSON.stringify([query, view.get("x"), view.get("y")]);
    if (drawn !== wanted) showCharts(rows);
    drawn = wanted;
    showTable(rows);
  }

  addEventListener("hashchange", show);
  return (fresh) => {
    [sweep, data, drawn] = [fresh, rowsOf(fresh), null];
    outdated.hidden = !data.outdated;
    refill(outdated, `${data.outdated} of ${data.rows.length} rows are outdated: an older or different version of lopinf computed them or their inputs. `,
      "The sweep's option ", el("code", {}, "--rerun-outdated"), " computes them again.");
    const [winner] = sweep.models.filter((model) => model.beyondNoise !== null).sort((a, b) => a.beyondNoise - b.beyondNoise || a.validation - b.validation);
    refill(best, winner ? [el("strong", {}, "Best by error beyond the noise: "), `${labelOf(winner)} (${percent(winner.beyondNoise)}) `, ...linksOf(winner, "best")] : "No model has finished yet.");
    show();
  };
}

"use strict";

/** The box whose words filter the rows. */
function filterBox(placeholder) {
  const typingPause = 250;
  let typing;
  const box = el("input", {
    id: "filter", type: "search", placeholder,
    oninput() {
      clearTimeout(typing);
      typing = setTimeout(() => view.set({ filter: box.value, page: null }), typingPause);
    },
  });
  return box;
}

/** The filter of the address, which the box then shows unless someone is typing in it. */
function currentFilter(box) {
  const query = view.get("filter") ?? "";
  if (document.activeElement !== box) box.value = query;
  return query;
}

/** A menu whose choice is kept in the address. */
function chooser(name, label) {
  const onchange = (event) => view.set({ [name]: event.target.value });
  return el("label", {}, `${label} `, el("select", { id: `heat-${name}`, onchange }));
}

/** Fills a chooser, and gives what the address has chosen among the names, or else the usual one. */
function choose(control, key, names, usual) {
  const chosen = names.includes(view.get(key)) ? view.get(key) : usual;
  const options = names.map((name) => el("option", { value: name, selected: name === chosen }, name));
  control.lastChild.replaceChildren(...options);
  return chosen;
}

/** A figure, with the element to draw its chart in. */
function chartPart(title, half, ...controls) {
  const chart = el("div");
  const caption = el("figcaption", {}, title);
  return { chart, figure: el("figure", { className: half ? "half" : "" }, caption, controls, chart) };
}

function showOutdated(banner, outdated, all) {
  banner.hidden = !outdated;
  refill(banner,
    `${outdated} of ${all} rows are outdated: an older or different version of lopinf computed them or their inputs. `,
    "The sweep's option ", el("code", {}, "--rerun-outdated"), " computes them again.");
}

/** A page of the rows, in the order that the address asks for. `actions` gives the last cell of a row. */
function showListing(element, rows, columns, actions) {
  const pageLength = 25;
  const order = columns.find(({ name }) => name === view.get("sort"));
  const descending = view.get("down");
  if (order) rows.sort((a, b) => compare(order.of(a), order.of(b), descending ? -1 : 1));
  const pages = Math.max(1, Math.ceil(rows.length / pageLength));
  const page = Math.min(pages, Math.max(1, Math.floor(view.get("page")) || 1));

  function heading(column, k) {
    const sorted = column !== order ? "none" : descending ? "descending" : "ascending";
    const down = column === order && !descending ? 1 : null;
    const onclick = () => view.set({ sort: column.name, down, page: null });
    return el("th", { scope: "col", "aria-sort": sorted }, el("button", { id: `sort-${k}`, onclick }, column.name));
  }

  function cells(row, k) {
    const shown = columns.map(({ of, show = String }) => (of(row) === null ? "" : show(of(row))));
    return actions ? [...shown, actions(row, k)] : shown;
  }

  function turn(text, to) {
    return el("button", { id: text, disabled: to < 1 || to > pages, onclick: () => view.set({ page: to }) }, text);
  }

  const head = [...columns.map(heading), ...(actions ? [""] : [])];
  refill(element,
    table(head, rows.slice((page - 1) * pageLength, page * pageLength).map(cells)),
    el("p", { className: "controls" }, turn("Previous", page - 1), `Page ${page} of ${pages}`, turn("Next", page + 1)));
}

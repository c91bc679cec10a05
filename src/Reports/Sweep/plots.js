"use strict";

const finite = (value) => (Number.isFinite(value) ? value : null);
const symbols = ["circle", "square", "diamond", "triangle-up", "cross", "x", "star"];
const errorAxis = (label, traces) => ({ ...axis(label, traces.flatMap(({ y }) => y)), tickformat: ".2~p" });

/** Each model's median error over the given rows, in a group for each method. */
function byMethod(sweep, rows, score) {
  const method = sweep.modelAxes.indexOf("method");
  const nameOf = (model) => (method < 0 ? "all models" : model.cells[method]);
  const names = [...new Set(sweep.models.map(nameOf))];
  const models = [...groups(rows, (row) => row.model)].map(([model, own]) => ({ model, error: median(own.map(score)) }));
  return [...groups(models, ({ model }) => nameOf(model))].map(([name, members]) => {
    const k = names.indexOf(name) % symbols.length;
    return { members, style: { name: plain(name), marker: { color: sweep.colours[k], symbol: symbols[k], size: 9 } } };
  });
}

function plotRanks(element, methods, scoreName) {
  const traces = methods.map(({ members, style }) => {
    const ranks = [...groups(members.filter(({ model }) => model.rank), ({ model }) => model.rank)].sort(([a], [b]) => a - b);
    const errors = ranks.map(([, own]) => own.map(({ error }) => error).sort((a, b) => a - b));
    const y = errors.map((own) => finite(median(own)));
    const bars = { array: errors.map((own, k) => own.findLast(Number.isFinite) - y[k]), arrayminus: errors.map((own, k) => y[k] - own[0]) };
    return { ...style, mode: "lines+markers", x: ranks.map(([rank]) => rank), y, error_y: { ...bars, color: style.marker.color } };
  });
  const ranks = [...new Set(traces.flatMap((trace) => trace.x))];
  plot(element, traces, { showlegend: true, xaxis: { ...axis("Rank"), tickvals: ranks }, yaxis: errorAxis(scoreName, traces) });
}

function plotCost(element, methods, labelOf, scoreName) {
  const traces = methods.map(({ members, style }) => ({
    ...style, mode: "markers", x: members.map(({ model }) => model.seconds), y: members.map(({ error }) => finite(error)), text: members.map(({ model }) => plain(labelOf(model))),
  }));
  plot(element, traces, { showlegend: true, xaxis: axis("Training time [s]", traces.flatMap(({ x }) => x)), yaxis: errorAxis(scoreName, traces) });
}

function plotHeat(element, rows, across, up, { score, scoreName }) {
  const x = levels(rows, across);
  const y = levels(rows, up);
  const cells = groups(rows, (row) => x.place(row) + x.labels.length * y.place(row));
  const z = y.labels.map((_, j) => x.labels.map((_, i) => finite(median(cells.get(i + x.labels.length * j)?.map(score) ?? []))));
  const known = z.flat().filter((value) => value > 0).sort((a, b) => a - b);
  draw(element, { x: across.name, y: up.name, curves: [], shades: [], heat: { x: x.labels, y: y.labels, z, label: scoreName, range: [known[0] ?? 0.01, known.at(-1) ?? 1], errors: true } });
}

/** Drawn as plain lines, since plotly's own parallel coordinates need WebGL. */
function plotParallel(element, all, axes, score) {
  const shades = ["#6a4fa3", "#3b75af", "#21918c", "#5ec962", "#d8c21a"];
  const sorted = all.filter((row) => score(row) > 0 && Number.isFinite(score(row))).sort((a, b) => score(a) - score(b));
  const rows = sorted.filter((_, k) => k % Math.ceil(sorted.length / 400) === 0);
  if (!rows.length) return plot(element, [], {});
  const low = Math.log(score(rows[0]));
  const high = Math.log(score(rows.at(-1))) + 1e-9;
  const scales = axes.map((own) => {
    const { labels, place } = levels(rows, own);
    const height = (k) => (labels.length > 1 ? k / (labels.length - 1) : 0.5);
    return { name: own.name, at: (row) => height(place(row)), ticks: labels.map((label, k) => [label, height(k)]).filter((_, k) => k % Math.ceil(labels.length / 10) === 0) };
  });
  const error = { name: "error", at: (row) => (Math.log(score(row)) - low) / (high - low), ticks: [0, 0.5, 1].map((part) => [percent(Math.exp(low + part * (high - low))), part]) };
  scales.push(error);
  const traces = [...groups(rows, (row) => Math.floor(shades.length * error.at(row)))].reverse().map(([shade, own]) => ({
    mode: "lines", hoverinfo: "skip", opacity: 0.55, line: { color: shades[shade], width: 1 },
    x: own.flatMap(() => [...scales.keys(), null]), y: own.flatMap((row) => [...scales.map(({ at }) => at(row)), null]),
  }));
  plot(element, traces, {
    showlegend: false,
    margin: { l: 10, r: 30, t: 20, b: 45 },
    xaxis: { ...axis(""), tickvals: [...scales.keys()], ticktext: scales.map(({ name }) => plain(name)), gridcolor: themed("--soft"), range: [-0.4, scales.length - 0.6] },
    yaxis: { visible: false, range: [-0.06, 1.06] },
    annotations: scales.flatMap(({ ticks }, x) => ticks.map(([text, y]) => ({ text: plain(text), x, y, showarrow: false, bgcolor: themed("--paper"), font: { size: 11 } }))),
  });
}

"use strict";

/** The rows of a sweep, each a model on a case, with columns to read them by. */
function rowsOf(sweep) {
  const rows = sweep.models.flatMap((model) => sweep.cases[model.family].map((cells, k) => ({ model, cells, k })));
  const status = ({ model, k }) => sweep.statusNames[model.statuses[k]];
  const axes = [
    ...sweep.modelAxes.map((name, i) => ({ name, of: (row) => row.model.cells[i] })),
    ...sweep.caseAxes.map((name, i) => ({ name, of: (row) => row.cells[i] })),
  ];
  const isOutdated = ({ model, k }) => model.outdated?.[k] === "1";
  const outdated = rows.filter(isOutdated).length;
  const columns = [
    ...axes,
    { name: "status", of: status },
    ...(outdated ? [{ name: "numerics", of: (row) => (isOutdated(row) ? "outdated" : "current") }] : []),
    { name: "error", of: ({ model, k }) => model.errors[k], show: percent },
    { name: "validation", of: (row) => row.model.validation, show: percent },
    { name: "beyond_noise", of: (row) => row.model.beyondNoise, show: percent },
    { name: "seconds", of: (row) => row.model.seconds },
    { name: "reason", of: ({ model, k }) => sweep.reasons[model.reasons?.[k] ?? 0] },
  ];

  // Without cases, charts show what models are ranked by. Their axes are logarithmic, so zero is drawn at the foot.
  const foot = Math.min(0.001, ...sweep.models.map((model) => model.beyondNoise).filter((error) => error > 0));
  const error = ({ model, k }) => (sweep.hasCases ? model.errors[k] : model.beyondNoise === 0 ? foot : model.beyondNoise);
  const scoreName = sweep.hasCases ? "Median error" : `Error beyond the noise${sweep.models.some((model) => model.beyondNoise === 0) ? `, from ${percent(foot)}` : ""}`;

  // What failed counts as infinitely wrong. What is still to come does not count.
  const score = (row) => error(row) ?? (["failed", "diverged"].includes(status(row)) ? Infinity : undefined);
  return { rows, axes, columns, score, scoreName, outdated };
}

/** Each word must hold: rank=4, method!=auto, error<0.1, or text that some cell contains. */
function filtered(rows, columns, query) {
  const tests = query.split(/\s+/).filter(Boolean).map((word) => {
    const [, name, operator, text] = word.match(/^([^<>=!]+)(<=|>=|!=|=|<|>)(.*)$/) ?? [];
    const column = columns.find((known) => known.name === name);
    if (!column) return (row) => columns.some(({ of }) => String(of(row) ?? "").toLowerCase().includes(word.toLowerCase()));
    const number = text.endsWith("%") ? parseFloat(text) / 100 : Number(text);
    const equal = (value) => value === number || String(value) === text;
    const holds = { "=": equal, "!=": (v) => !equal(v), "<": (v) => v < number, ">": (v) => v > number, "<=": (v) => v <= number, ">=": (v) => v >= number }[operator];
    return (row) => holds(column.of(row) ?? NaN);
  });
  return rows.filter((row) => tests.every((test) => test(row)));
}

/** Numbers, then words, and what is missing last in either direction. */
function compare(a, b, sign = 1) {
  if (a === null || b === null) return (a === null) - (b === null);
  return sign * (typeof a !== typeof b ? (typeof a === "number" ? -1 : 1) : a < b ? -1 : a > b ? 1 : 0);
}

function median(values) {
  const sorted = Float64Array.from(values).sort();
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

function groups(items, keyOf) {
  const found = new Map();
  for (const item of items) {
    const key = keyOf(item);
    found.has(key) ? found.get(key).push(item) : found.set(key, [item]);
  }
  return found;
}

/** The distinct values of an axis, or ten bins where a sample has many. */
function levels(rows, { of }) {
  const values = [...new Set(rows.map(of))].sort((a, b) => compare(a, b));
  if (values.length <= 24 || values.some((value) => typeof value !== "number")) {
    const places = new Map(values.map((value, k) => [value, k]));
    return { labels: values.map(String), place: (row) => places.get(of(row)) };
  }
  const edges = Array.from({ length: 10 }, (_, k) => values[Math.floor((k * values.length) / 10)]);
  return { labels: edges.map((edge) => `≥${Number(edge.toPrecision(4))}`), place: (row) => edges.findLastIndex((edge) => edge <= of(row)) };
}

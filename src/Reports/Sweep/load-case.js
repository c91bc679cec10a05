"use strict";

/** Shows the load and the motion of the case that the address names. `caseAt` gives null for one that it lacks. */
function caseView(root, caseAt) {
  const number = el("input", {
    id: "case-number", type: "number", min: 1, className: "short",
    onchange: () => view.set({ case: number.value }),
  });
  const heading = el("h2", {}, "One case");
  const about = el("p", { id: "case", role: "status" });
  const load = chartPart("Load", true);
  const response = chartPart("Departure from rest, in the channel of the peak", true);
  root.append(heading, el("p", { className: "controls" }, el("label", {}, "Row of results.csv ", number)), about);
  root.append(load.figure, response.figure);
  let wanted;

  function describe(sweep, row) {
    const axes = sweep.axes.map(({ name }, k) => `${name} = ${row.cells[k]}`).join(", ");
    const lead = el("strong", {}, `Row ${row.number}${axes && `: ${axes}`}. `);
    if (row.status !== "ok") return [lead, `Its status is ${row.status}. ${row.reason ?? ""}`];
    const peak = `${rounded(row.peak)} ${sweep.unit}`.trim();
    const range = row.within ? "stays within the training range" : `reaches ${rounded(row.ratio)} times the training range`;
    return [lead, `The peak is ${peak} at ${row.channel}${row.above ? ", above the limit" : ""}. The motion ${range}.`];
  }

  function explainAbsence(sweep, chosen) {
    return [
      el("strong", {}, `Row ${chosen}. `),
      `This page holds the motion of ${grouped(sweep.cases.length)} of the ${grouped(sweep.total)} cases, and not of this one. `,
      "To see it, run ", el("code", {}, "lopinf dashboard"), " on this report's folder, or on the cluster that ran it. ",
      `Then enter ${chosen} as the row there.`,
    ];
  }

  async function find(sweep, chosen) {
    if (!(Number.isInteger(chosen) && chosen >= 1 && chosen <= sweep.total)) {
      return { text: `The rows are numbered from 1 to ${grouped(sweep.total)}.` };
    }
    try {
      const row = await caseAt(chosen);
      return row ? { text: describe(sweep, row), motion: row.motion } : { text: explainAbsence(sweep, chosen) };
    } catch (failure) {
      return { text: `Row ${chosen} cannot be simulated: ${failure.message}` };
    }
  }

  async function show(sweep) {
    const chosen = Number(view.get("case") ?? sweep.highest?.row ?? 1);
    if (wanted?.sweep === sweep && wanted.chosen === chosen) return;
    const request = (wanted = { sweep, chosen });
    if (document.activeElement !== number) number.value = chosen;
    const { text, motion } = await find(sweep, chosen);
    if (request !== wanted) return;
    refill(about, text);
    load.figure.hidden = response.figure.hidden = !motion;
    if (!motion) return;
    const reach = Math.max(...motion.response.values.map(Math.abs)) * motion.response.scale;
    const limits = sweep.limit !== null && reach > sweep.limit ? [-sweep.limit, sweep.limit] : [];
    plotSignal(load.chart, motion.load, sweep.colours[1]);
    plotSignal(response.chart, motion.response, sweep.colours[0], limits);
  }

  function open(chosen) {
    if (!chosen) return;
    view.set({ case: chosen });
    heading.scrollIntoView({ behavior: "smooth", block: "center" });
  }

  return { show, open };
}

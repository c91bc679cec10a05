"use strict";

// A sweep's report carries its rows and some motions, and has its models beside it.
{
  const sweep = JSON.parse(document.querySelector("main > script").textContent);
  const showResults = results(document.querySelector("main"), {
    links: (model) => [["model", model.file]],
    caseAt: async (number) => sweep.cases.find((row) => row.number === number) ?? null,
  });
  showResults(sweep);
}

"use strict";

// A sweep's report carries its rows, and has its models beside it.
{
  const rows = JSON.parse(document.querySelector("main > script").textContent);
  const showRows = aggregates(document.querySelector("main"), (model) => [["model", model.file]]);
  showRows(rows);
}

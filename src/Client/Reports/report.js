"use strict";

// Colours of Okabe and Ito, which colour-blind readers can tell apart.
const roles = {
  data: { mode: "lines", line: { color: "#0072b2", width: 2.2 } },
  model: { mode: "lines", line: { color: "#e69f00", width: 1.2 } },
  kept: { mode: "markers", marker: { color: "#0072b2", size: 8 } },
  dropped: { mode: "markers", marker: { color: "#566070", size: 7, symbol: "circle-open" } },
};

// plotly.js reads tags and entities in its labels.
const plain = (text) => text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");

const axis = (label, more) => ({
  title: { text: plain(label) }, automargin: true, zeroline: false, gridcolor: "#e6e9ee", exponentformat: "power", ...more,
});

const shading = ({ from, to, caption }) => ({
  shapes: [{ type: "rect", x0: from, x1: to, yref: "paper", y0: 0, y1: 1, fillcolor: "#eceff3", line: { width: 0 }, layer: "below" }],
  annotations: [{ text: plain(caption), x: to, xanchor: "right", yref: "paper", y: 1, yanchor: "bottom", showarrow: false }],
});

for (const source of document.querySelectorAll("figure > script")) {
  const chart = JSON.parse(source.textContent);
  const traces = chart.curves.map(({ name, role, x, y }) => ({ name: plain(name), x, y, ...structuredClone(roles[role]) }));
  const layout = {
    height: 300,
    margin: { l: 70, r: 36, t: 30, b: 45 },
    font: { family: "system-ui, sans-serif", color: "#1c2430" },
    legend: { orientation: "h", x: 0, y: 1, yanchor: "bottom" },
    modebar: { orientation: "v" },
    hovermode: "x unified",
    xaxis: axis(chart.x),
    yaxis: axis(chart.y, chart.log ? { type: "log" } : {}),
    ...(chart.shaded && shading(chart.shaded)),
  };
  Plotly.newPlot(source.parentNode.appendChild(document.createElement("div")), traces, layout, { responsive: true, displaylogo: false });
}

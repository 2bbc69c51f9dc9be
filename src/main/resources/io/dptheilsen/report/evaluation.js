"use strict";

// Told apart with any colour vision (Okabe and Ito's palette), and by symbol too.
const COLOURS = ["#0072b2", "#56b4e9", "#009e73", "#d55e00", "#e69f00", "#cc79a7", "#000000"];
const SYMBOLS = ["circle", "emptyCircle", "triangle", "rect", "diamond", "emptyRect", "emptyTriangle"];

const { results, sizeBands } = data;
const distinct = (field) => [...new Set(results.map((result) => result[field]))];
const methods = distinct("method");
const epsilons = distinct("eps").sort((a, b) => a - b);
const resultOf = (method, eps) => results.find((result) => result.method === method && result.eps === eps);
const median = (result) => result.percentiles[50];

/** A logarithmic axis has no place for 0, nor for an overflow, which JSON holds as text. */
const plottable = (error) => (typeof error === "number" && error > 0 ? error : null);
const shown = (error) => (typeof error === "number" ? rounded(error, 3) : "unbounded");
const labels = (name, values) => axis(name, 28, { type: "category", data: values, axisLabel: {}, splitLine: { show: false } });

function drawMethods(container, xAxis, yAxis, pointsOf, settings = {}) {
  drawChart(container, {
    color: COLOURS,
    legend: { top: 0, itemWidth: 14, itemHeight: 10, itemGap: 8 },
    grid: { left: 68, right: 20, top: 48, bottom: 44 },
    tooltip: { trigger: "axis", confine: true, valueFormatter: shown, show: xAxis.type === "category" },
    xAxis,
    yAxis,
    series: methods.map((name, i) => {
      return { name, type: "line", data: pointsOf(name), symbol: SYMBOLS[i % SYMBOLS.length], symbolSize: 8, ...settings };
    }),
  });
}

function showTable() {
  byId("headings").append(element("th", "method", "text"), ...epsilons.map((eps) => element("th", `eps = ${eps}`)));
  for (const method of methods) {
    const row = byId("rows").appendChild(element("tr"));
    row.append(element("td", method, "text"));
    for (const eps of epsilons) {
      const result = resultOf(method, eps);
      const best = methods.every((other) => !(median(resultOf(other, eps)) < median(result)));
      row.appendChild(element("td")).append(
        element("span", shown(median(result)), best ? "best" : ""),
        element("span", ` (${shown(result.percentiles[90])})`, "note"),
      );
    }
  }
}

function showDetails(eps) {
  const columns = byId("details").appendChild(element("div", "", "columns"));
  const [spread, bySize] = ["Share of slopes within an error", "Median error by group size"].map((title) => {
    const section = columns.appendChild(element("section"));
    section.append(element("h2", `${title}, eps = ${eps}`));
    return section.appendChild(element("div", "", "chart tall"));
  });
  drawMethods(
    spread,
    axis("error", 28, { type: "log" }),
    axis("% of slopes", 52, { max: 100 }),
    (method) => resultOf(method, eps).percentiles.map((error, percent) => [plottable(error), percent]).slice(2),
    { showSymbol: false },
  );
  drawMethods(bySize, labels("rows in a group", sizeBands), axis("median error", 52, { type: "log" }), (method) =>
    resultOf(method, eps).medianBySize.map(plottable),
  );
}

showTable();
drawMethods(byId("by-eps"), labels("eps", epsilons.map(String)), axis("median error", 52, { type: "log" }), (method) =>
  epsilons.map((eps) => plottable(median(resultOf(method, eps)))),
);
epsilons.forEach(showDetails);

// Fills a sweep's page from the lines of sweep.csv.

const UNITS = { heat_flux: "W/m2", peak_heat_flux: "W/m2", radiative_heat_flux: "W/m2" };
const [heading, ...rows] = data.table;
const firstResult = heading.indexOf("status");

/** Only points that converged are plotted. */
function sweepColumn(name) {
  const values = Float64Array.from(rows, (row) =>
    row[firstResult] === "converged" ? parseFloat(row[heading.indexOf(name)]) : NaN,
  );
  return { name, unit: UNITS[name] ?? "", title: titleOf(name), values };
}

function showSweep(section) {
  const plots = append(section, "div", { class: "plots" });
  const walls = rows
    .filter(([point]) => data.walls[point])
    .map((row) => {
      const [x, heating] = data.walls[row[0]].map(readColumn);
      return { ...heating, x, label: `point ${row[0]}` };
    });
  const stride = Math.ceil(walls.length / COLOURS.length);
  const curves = walls.filter((_, i) => i % stride === 0);
  if (curves.length > 0) new Plot(plots, curves[0].x, curves, { caption: "Along the wall" });

  const shown = ["heat_flux", "peak_heat_flux", "radiative_heat_flux", "stanton_number", "drag"]
    .map(sweepColumn)
    .filter(({ values }) => values.some((value) => Math.abs(value) > 0));
  const swept = sweepColumn(heading[1]);
  for (const column of shown) new Plot(plots, swept, column, { points: [swept, column] });

  const columns = [...heading.slice(1, firstResult + 1), ...shown.map(({ name }) => name)];
  const lines = appendTable(
    section,
    ["Point", ...columns.map((name) => axisLabel(sweepColumn(name)))],
    rows.map((row) =>
      ["", ...columns].map((name) => {
        const index = heading.indexOf(name);
        return index > firstResult ? formatNumber(parseFloat(row[index]), 3) : (row[index] ?? "");
      }),
    ),
  );
  rows.forEach(([point], i) =>
    append(lines[i].firstChild, "a", { href: `point-${point}/report.html` }, point),
  );
}

if (rows.length > 0) showSweep(document.getElementById("sweep"));

// Fills the sections of a run's page.

const lines = data.lines.map(readLine).filter((line) => line.abscissa.values.length > 0);

function distance(a, b) {
  return Math.hypot(...a.map((value, d) => value - b[d]));
}

function pointsOf(coordinates) {
  return Array.from(coordinates[0].values, (_, i) => coordinates.map(({ values }) => values[i]));
}

/** A sampled line, with the distance from the wall or its fastest coordinate as the abscissa. */
function readLine({ name, table }) {
  const columns = table.map(readColumn);
  const coordinates = columns.slice(1, 1 + data.dimension);
  const points = pointsOf(coordinates);
  const span = ({ values }) => Math.abs(values.at(-1) - values[0]);
  const isStagnation = name === "stagnation" && data.wall !== undefined;
  const abscissa = isStagnation
    ? {
        title: "Distance from the wall",
        unit: data.lengthUnit,
        values: Float64Array.from(points, (point) => distance(point, points.at(-1))),
      }
    : coordinates.reduce((best, column) => (span(column) > span(best) ? column : best));
  const line = {
    name,
    isStagnation,
    points,
    abscissa,
    cells: columns[0].values,
    fields: columns.slice(1 + data.dimension),
  };
  return { ...line, layer: data.wall?.isFitted ? null : steepestLayer(line) };
}

/** The place and thickness of the shock: where pressure, or else the first field, is steepest. */
function steepestLayer({ abscissa, cells, fields, points }) {
  const field = named(fields, "pressure") ?? fields[0];
  if (!field) return null;
  const [xs, ys] = [abscissa.values, field.values];
  let [steepest, at] = [0, 0];
  for (let i = 1; i < xs.length; ++i) {
    const slope = Math.abs((ys[i] - ys[i - 1]) / (xs[i] - xs[i - 1]));
    if (cells[i] === cells[i - 1] && slope > steepest && Number.isFinite(slope))
      [steepest, at] = [slope, i];
  }
  const [low, high] = extent(ys);
  const thickness = (high - low) / steepest;
  const isThin = thickness < Math.abs(xs.at(-1) - xs[0]) / 20;
  return isThin ? { point: points[at], place: xs[at], thickness } : null;
}

/** A few times the thickness of the boundary layer at the nose. */
function boundaryLayerDepth({ radius, reynolds, standOff }) {
  return Math.min((12 * radius) / Math.sqrt(reynolds), (standOff ?? radius) / 2);
}

function readPicture(picture) {
  return {
    ...picture,
    nodes: unpack(picture.nodes),
    basis: unpack(picture.basis),
    axes: picture.axes.map((title) => ({ title, unit: data.lengthUnit })),
  };
}

function closeUps({ basis }) {
  const onPage = (point) =>
    [0, point.length].map((first) =>
      point.reduce((sum, value, d) => sum + value * basis[first + d], 0),
    );
  const views = [];
  const wall = data.wall;
  const ahead = (title, length, size) => {
    const [x, y] = onPage(wall.stagnation.map((value, d) => value - length * wall.direction[d]));
    views.push({ title, x, y, size });
  };
  if (wall?.stagnation) ahead("Nose", 0, 2.5 * wall.radius);
  if (wall?.bubbles) {
    const [start, end] = wall.bubbles.reduce((a, b) => (distance(...b) > distance(...a) ? b : a));
    const [x, y] = onPage(start.map((value, d) => (value + end[d]) / 2));
    views.push({ title: "Separation", x, y, size: 1.5 * distance(start, end) });
  }
  // The stagnation line, if there is one, comes first.
  const layer = lines.find((line) => line.layer)?.layer;
  if (layer) {
    const [x, y] = onPage(layer.point);
    views.push({ title: "Inside the shock", x, y, size: 8 * layer.thickness });
  }
  if (wall?.stagnation)
    ahead("Boundary layer", boundaryLayerDepth(wall) / 2, boundaryLayerDepth(wall));
  return views;
}

function showFields(section, mesh, views, firstField) {
  const fields = mesh.fields.map(readColumn);
  if (data.dimension === 2 && named(fields, "density"))
    fields.push(schlieren(mesh, named(fields, "density")));
  if (mesh.title) append(section, "h3", {}, mesh.title);
  const viewer = new Viewer(section, mesh, mesh.axes, views);
  const update = () => {
    Object.assign(viewer, {
      field: fields[choice.selectedIndex],
      showsEdges: edges.checked,
      rescales: rescale.checked,
    });
    viewer.draw();
  };
  const choice = appendChoice(viewer.controls, "Field", fields.map(({ title }) => title), update);
  viewer.field = named(fields, firstField) ?? fields[0];
  choice.selectedIndex = fields.indexOf(viewer.field);
  const edges = appendCheckbox(viewer.controls, "Mesh", !viewer.field.isGrey, update);
  viewer.showsEdges = edges.checked;
  const rescale = appendCheckbox(viewer.controls, "Fit the colours to the view", false, update);
  viewer.show(null);
}

function describeStage({ stage, iteration, degree, mach, reynolds }) {
  if (stage === 0) return "The initial mesh";
  const flow = data.isFlow
    ? `Mach ${formatNumber(mach)}, Reynolds number ${formatNumber(reynolds)}`
    : `viscosity ${formatNumber(1 / reynolds)}`;
  return `Stage ${stage}, iteration ${iteration}: ${flow}, degree ${degree}`;
}

/** A round of capturing has a mesh of its own, which comes as the corners of each triangle. */
function looseTriangles(nodes) {
  const edges = Array.from({ length: nodes.length / 2 }, (_, i) => [i, i % 3 < 2 ? i + 1 : i - 2]);
  return { degree: 1, edges, walls: [], shocks: [] };
}

function showStages(mesh) {
  const stages = mesh.stages.map((stage) => {
    const nodes = unpack(stage.nodes);
    if (!data.isCaptured) return { text: describeStage(stage), nodes };
    const text = `Round ${stage.stage}: ${nodes.length / 6} triangles, drawn straight`;
    return { text, nodes, mesh: looseTriangles(nodes) };
  });
  if (mesh.stages.at(-1)?.nodes !== data.pictures[0].nodes)
    stages.push({ text: "The last mesh", nodes: mesh.nodes });
  const viewer = new Viewer(reveal("stages"), mesh, mesh.axes, closeUps(mesh));
  const last = stages.length - 1;
  let timer = null;
  const select = (index) => {
    slider.value = index;
    caption.textContent = stages[index].text;
    Object.assign(viewer, { nodes: stages[index].nodes, mesh: stages[index].mesh ?? mesh });
    viewer.draw();
  };
  const play = (index) => {
    clearTimeout(timer);
    select(index);
    if (index < last) timer = setTimeout(play, 450, index + 1);
  };
  appendButton(viewer.controls, "Play", () => play(0));
  const slider = append(viewer.controls, "input", {
    type: "range",
    min: 0,
    max: last,
    "aria-label": "Stage",
  });
  slider.addEventListener("input", () => {
    clearTimeout(timer);
    select(Number(slider.value));
  });
  const caption = append(viewer.controls, "output");
  viewer.show(null);
  select(last);
}

function showLine({ name, isStagnation, abscissa, fields, layer }) {
  const section = append(document.getElementById("lines"), "section");
  append(section, "h2", {}, isStagnation ? "Stagnation line" : `Line ${name}`);
  const plots = append(section, "div", { class: "plots" });
  const wall = data.wall;
  const range = isStagnation && wall.standOff ? [0, 1.4 * wall.standOff] : undefined;
  for (const field of fields)
    if (!isStagnation || !field.name.startsWith("velocity"))
      new Plot(plots, abscissa, field, { range });
  const main = named(fields, "temperature") ?? fields[0];
  if (layer) {
    const values = abscissa.values.map((value) => value - layer.place);
    new Plot(
      plots,
      { title: "Distance from the steepest point", unit: abscissa.unit, values },
      main,
      { caption: "Inside the shock", range: [-5 * layer.thickness, 5 * layer.thickness] },
    );
  }
  if (isStagnation)
    new Plot(plots, abscissa, main, {
      caption: "Boundary layer",
      range: [0, boundaryLayerDepth(wall)],
    });
}

function showConvergence(columns) {
  const plots = append(reveal("convergence"), "div", { class: "plots" });
  const [iteration, stages] = [named(columns, "iteration"), named(columns, "stage").values];
  const marks = iteration.values
    .filter((_, i) => i > 0 && stages[i] !== stages[i - 1])
    .map((value) => value - 0.5);
  const logarithmic = [
    "residual",
    "stanton_number",
    "min_jacobian",
    "reynolds_number",
    "viscosity",
  ];
  for (const name of [...logarithmic, "mach_number", "degree"]) {
    const [column, log] = [named(columns, name), logarithmic.includes(name)];
    if (column?.values.some((value) => value > 0))
      new Plot(plots, iteration, column, { log, marks });
  }
}

const pictures = data.pictures.map(readPicture);
for (const mesh of pictures)
  showFields(reveal("fields"), mesh, closeUps(mesh), data.isCaptured ? "schlieren" : "temperature");
if (pictures[0]?.stages.length > 0) showStages(pictures[0]);
if (data.wall) showWall();
lines.forEach(showLine);
if (data.history[0].values) showConvergence(data.history.map(readColumn));

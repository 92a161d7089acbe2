// The wall's plots on a run's page.

/** The error is relative to the heating, or to a tenth of its peak. */
function errorBand(heating, errors) {
  if (data.dimension > 2 || !errors.values.every(Number.isFinite)) return undefined;
  const sizes = heating.values.map(Math.abs);
  const floor = extent(sizes)[1] / 10;
  return errors.values.map((error, i) => error * Math.max(sizes[i], floor));
}

/** The heating along the windward and the leeward meridian, from the stagnation point. */
function showPitchPlane(plots, columns, name) {
  const points = pointsOf(columns.slice(0, 2));
  const start = data.wall.stagnation.slice(0, 2);
  const heating = named(columns, name);
  for (const [side, sign] of Object.entries({ Windward: -1, Leeward: 1 })) {
    const way = sign * Math.sign(data.wall.direction[1]);
    const rows = [...points.keys()].filter((i) => way * (points[i][1] - start[1]) > 0);
    if (way < 0) rows.reverse();
    let length = 0;
    const lengths = rows.map((i, n) => (length += distance(points[i], points[rows[n - 1]] ?? start)));
    if (rows.length > 1)
      new Plot(
        plots,
        { title: "Arc length", unit: data.lengthUnit, values: Float64Array.from(lengths) },
        { ...heating, values: Float64Array.from(rows, (i) => heating.values[i]) },
        { caption: `${side} line` },
      );
  }
}

/** The plots against one of the wall's coordinates. */
class WallPlots {
  constructor(wall) {
    for (const name of ["table", "turbulent", "gauges", "layer"])
      this[name] = wall[name]?.map(readColumn);
    this.heating = wall.takesHeat ? "heat_flux" : wall.slips ? "pressure" : "temperature";
    this.across = "arc_length";
    // A slender body's flank would lie flat beside its nose.
    const heating = named(this.table, this.heating).values;
    const [least, most] = extent(heating);
    const lowPoints = heating.filter((value) => value < most / 15).length;
    this.log = !wall.top && least > 0 && lowPoints > heating.length / 3;
  }

  abscissa(columns) {
    if (this.across !== "radius") return named(columns, this.across);
    const [y, z] = [named(columns, "y"), named(columns, "z")];
    return { ...y, title: "Radius", values: y.values.map((v, i) => Math.hypot(v, z.values[i])) };
  }

  /** With any gauges' measurements, and for the heating with the other walls and parts. */
  plot(parent, name, columns = this.table) {
    const column = named(columns, name);
    if (!column) return;
    const options = { dots: data.dimension > 2, log: this.log && extent(column.values)[1] > 0 };
    const measured = this.gauges && named(this.gauges, `measured_${name}`);
    if (measured?.values.some(Number.isFinite))
      options.points = [this.abscissa(this.gauges), measured];
    const others = [];
    if (name === this.heating) {
      if (!options.log) options.band = errorBand(column, named(columns, "heating_error"));
      options.top = options.log ? undefined : data.wall.top;
      if (this.turbulent) {
        const x = this.abscissa(this.turbulent);
        others.push({ ...named(this.turbulent, name), x, label: "if turbulent from the nose" });
      }
      for (const label of ["radiative", "conductive", "diffusive"]) {
        const part = named(columns, `${label}_heat_flux`);
        if (part?.values.some((value) => value > 0)) others.push({ ...part, label });
      }
    }
    const notes = [options.band && "its estimated error", options.points && "the gauges"];
    const note = notes.filter(Boolean).join(" and ");
    options.caption = note ? `${column.title}, with ${note}` : column.title;
    const label = others.length > 0 && (this.turbulent ? "laminar" : "convective");
    new Plot(parent, this.abscissa(columns), [{ ...column, label }, ...others], options);
  }

  draw(lead, plots, layerPlots) {
    for (const parent of [lead, plots, layerPlots]) parent.replaceChildren();
    for (const parent of [lead, plots]) this.plot(parent, this.heating);
    if (data.wall.pitchPlane)
      showPitchPlane(plots, data.wall.pitchPlane.map(readColumn), this.heating);
    const others = data.wall.takesHeat ? ["temperature", "stanton_number"] : [];
    for (const name of ["pressure", "skin_friction_coefficient", ...others, "pressure_coefficient"])
      if (name !== this.heating) this.plot(plots, name);
    this.drawBody(plots);
    for (const name of ["thickness", "re_theta", "edge_mach_number", "film_coefficient"])
      if (this.layer) this.plot(layerPlots, name, this.layer);
  }

  drawBody(plots) {
    const outline = data.wall.outline;
    const [x, y] = outline?.solved.map(readColumn) ?? this.table;
    new Plot(plots, x, y, {
      points: outline?.given.map(readColumn),
      dots: !outline && data.dimension > 2,
      toScale: true,
      caption: outline ? "The solved wall, and your points" : "The solved wall",
    });
  }
}

function showGauges(columns) {
  const known = (name) => named(columns, `measured_${name}`)?.values.some(Number.isFinite);
  const shown = ["x", "y", "arc_length", "heat_flux", "local_heating_error", "pressure"]
    .concat(known("temperature") ? ["temperature"] : [])
    .flatMap((name) => (known(name) ? [name, `measured_${name}`] : [name]))
    .map((name) => named(columns, name));
  const digits = ({ name }) => (name.endsWith("error") ? 1 : 3);
  appendTable(
    reveal("gauges"),
    shown.map(axisLabel),
    Array.from(columns[0].values, (_, i) =>
      shown.map((column) => formatNumber(column.values[i], digits(column))),
    ),
  );
}

function showWall() {
  const wall = new WallPlots(data.wall);
  const section = reveal("wall");
  const controls = append(section, "div", { class: "controls" });
  const parents = [
    reveal("lead"),
    append(section, "div", { class: "plots" }),
    append(wall.layer ? reveal("layer") : section, "div", { class: "plots" }),
  ];
  const update = (change) => Object.assign(wall, change).draw(...parents);
  const names = ["arc_length", "x", data.wall.isPlane ? "y" : "radius"];
  const titles = names.map((name) => `Against ${titleOf(name).toLowerCase()}`);
  appendChoice(controls, "Abscissa", titles, (index) => update({ across: names[index] }));
  appendCheckbox(controls, "Logarithmic scale", wall.log, () => update({ log: !wall.log }));
  update({});
  if (wall.gauges) showGauges(wall.gauges);
  if (data.wall.map?.cells.length)
    showFields(section, readPicture(data.wall.map), [], wall.heating);
}

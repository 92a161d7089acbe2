// Fills the sections of a trajectory's page.

function showPulse(columns) {
  const plots = append(reveal("pulse"), "div", { class: "plots" });
  const [time, heating, peak] = ["time", "heat_flux", "peak_heat_flux"].map((name) =>
    named(columns, name),
  );
  const curves = [
    { ...heating, label: "stagnation point" },
    { ...named(columns, "sutton_graves"), label: "Sutton-Graves, cold wall" },
  ];
  if (peak.values.some((value, i) => value > heating.values[i]))
    curves.push({ ...peak, label: "peak" });
  const radiation = named(columns, "radiative_heat_flux");
  if (radiation.values.some((value) => value > 0)) curves.push({ ...radiation, label: "radiative" });
  new Plot(plots, time, curves.filter((curve, i) => i === 0 || curve.values.some(Number.isFinite)));
  const captions = {
    wall_temperature: "Wall temperature at the stagnation point",
    pressure: "Stagnation pressure",
    velocity: "Velocity",
    altitude: "Altitude",
  };
  for (const [name, caption] of Object.entries(captions))
    if (named(columns, name).values.some(Number.isFinite))
      new Plot(plots, time, named(columns, name), { caption });
}

function showWallHistory(profiles) {
  const plots = append(reveal("wall"), "div", { class: "plots" });
  const arcLengths = unpack(profiles[0].table[0].values);
  const order = [...arcLengths.keys()].sort((a, b) => arcLengths[a] - arcLengths[b]);
  const alongWall = ({ time, table }, index) => {
    const column = readColumn(table[index]);
    const values = Float64Array.from(order, (i) => column.values[i]);
    return { ...column, values, label: `${formatNumber(time)} s` };
  };
  ["Heat flux", "Temperature", "Heat load so far"].forEach((caption, index) => {
    const curves = profiles.map((profile) => alongWall(profile, index + 1));
    new Plot(plots, alongWall(profiles[0], 0), curves, { caption });
  });
}

showPulse(data.pulse.map(readColumn));
if (data.profiles.length > 0) showWallHistory(data.profiles);

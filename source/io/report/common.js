// The page's data, numbers, axes and elements.

const data = JSON.parse(document.getElementById("data").textContent);

function unpack(base64) {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; ++i) bytes[i] = text.charCodeAt(i);
  return new Float64Array(bytes.buffer);
}

const TITLES = {
  stanton_number: "Stanton number",
  mach_number: "Mach number",
  reynolds_number: "Reynolds number",
  edge_mach_number: "Edge Mach number",
  re_theta: "Momentum thickness Reynolds number",
  min_jacobian: "Smallest Jacobian",
};

function titleOf(name) {
  if (Object.hasOwn(TITLES, name)) return TITLES[name];
  return name.length > 1 ? name[0].toUpperCase() + name.slice(1).replaceAll("_", " ") : name;
}

/** A column of numbers as {name, unit, title, values}. */
function readColumn({ name, unit, values }) {
  return { name, unit, title: titleOf(name), values: unpack(values) };
}

const named = (columns, name) => columns.find((column) => column.name === name);

function prettyUnit(unit) {
  return unit.replace("m2", "m²").replace("m3", "m³");
}

function axisLabel({ title, unit }) {
  return unit ? `${title} (${prettyUnit(unit)})` : title;
}

/** The least and the greatest of the finite values, and only of the positive ones if asked. */
function extent(values, positiveOnly = false) {
  let [low, high] = [Infinity, -Infinity];
  for (const value of values) {
    if (!Number.isFinite(value) || (positiveOnly && value <= 0)) continue;
    if (value < low) low = value;
    if (value > high) high = value;
  }
  return [low, high];
}

function formatNumber(value, digits = 4) {
  if (!Number.isFinite(value)) return "–";
  const rounded = Number(value.toPrecision(Math.min(Math.max(digits, 1), 16)));
  const size = Math.abs(rounded);
  const isPlain = size === 0 || (size >= 1e-4 && size < 1e5);
  return (isPlain ? String(rounded) : rounded.toExponential().replace("e+", "e")).replace(
    /^-/,
    "−",
  );
}

/** With just the digits that tell apart two values `step` apart. */
function formatTo(value, step) {
  if (Math.abs(value) < step / 2) return "0";
  return formatNumber(value, 2 + Math.floor(Math.log10(Math.abs(value) / step)));
}

/** About `count` round values in a range, as {value, text}. */
function ticks(low, high, count) {
  const rough = (high - low) / count;
  if (!(rough > 1e-15 * Math.abs(high)) || !Number.isFinite(rough)) return [];
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * [1, 2, 5, 10].find((factor) => factor * power >= 0.8 * rough);
  const result = [];
  for (let k = Math.ceil(low / step); k * step <= high; ++k)
    result.push({ value: k * step, text: formatTo(k * step, step) });
  return result;
}

/** The same on a logarithmic axis. The range and the values are exponents of ten. */
function logTicks(low, high, count) {
  if (high - low < 1)
    return ticks(10 ** low, 10 ** high, count).map(({ value, text }) => ({
      value: Math.log10(value),
      text,
    }));
  const step = Math.ceil((high - low) / (count + 1));
  const result = [];
  for (let k = step * Math.floor(low / step); k <= high; k += step)
    for (const factor of high - low < 2.5 ? [1, 2, 5] : [1])
      result.push({ value: k + Math.log10(factor), text: formatNumber(factor * 10 ** k, 1) });
  return result.filter(({ value }) => value >= low && value <= high);
}

/** Appends an element. Text goes in as text only, never as markup. */
function append(parent, tag, attributes = {}, text = "") {
  const isGraphic = tag === "svg" || parent instanceof SVGElement;
  const node = isGraphic
    ? document.createElementNS(SVG_NAMESPACE, tag)
    : document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.textContent = text;
  return parent.appendChild(node);
}

// A name only: nothing is fetched from it.
const SVG_NAMESPACE = "http://www.w3.org/2000/svg";

function reveal(id) {
  const section = document.getElementById(id);
  section.hidden = false;
  return section;
}

function appendButton(parent, text, action) {
  const button = append(parent, "button", { type: "button" }, text);
  button.addEventListener("click", action);
  return button;
}

function appendCheckbox(parent, text, checked, action) {
  const label = append(parent, "label");
  const box = append(label, "input", { type: "checkbox" });
  label.append(" " + text);
  box.checked = checked;
  box.addEventListener("change", action);
  return box;
}

/** `action` gets the index of the choice. */
function appendChoice(parent, label, titles, action) {
  const choice = append(parent, "select", { "aria-label": label });
  for (const title of titles) append(choice, "option", {}, title);
  choice.addEventListener("change", () => action(choice.selectedIndex));
  return choice;
}

/** Returns the elements of the rows. */
function appendTable(parent, heading, rows) {
  const table = append(parent, "table");
  const appendRow = (tag, texts) => {
    const row = append(table, "tr");
    for (const text of texts) append(row, tag, { class: "number" }, text);
    return row;
  };
  appendRow("th", heading);
  return rows.map((texts) => appendRow("td", texts));
}

/** Lets the browser save a file. */
function save(title, extension, blob) {
  const href = URL.createObjectURL(blob);
  const download = `${title.toLowerCase().replaceAll(/\W+/g, "-")}.${extension}`;
  Object.assign(document.createElement("a"), { href, download }).click();
}

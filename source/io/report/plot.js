// A line plot with zoom.

const PLOT = { width: 360, height: 250, right: 340, top: 8, bottom: 208 };

/** A little over the width of a tick label's letters. */
const LETTER = 6.6;

const COLOURS = ["#1f5fbf", "#c2410c", "#17703c", "#7e3fb2", "#5b6675"];

class Plot {
  /**
   * `x` is a column, and `y` another, or a list of columns that each have a `label`, and may have an
   * `x` of their own. Options: `caption`; `range`, the part of x to show; `log`, for the y axis;
   * `marks`, values of x that get a vertical line; `dots`, to leave the points unjoined; `band`, the
   * error to either side of the first y; `points`, two more columns to show as circles; `toScale`,
   * for one scale on both axes; `top`, the highest y to show.
   */
  constructor(parent, x, y, options = {}) {
    this.height = options.log ? Math.log10 : (value) => value;
    this.curves = [y].flat().map((column) => ({
      x,
      ...column,
      heights: column.values.map(this.height),
    }));
    const [pointXs, pointYs] = options.points?.map(({ values }) => values) ?? [[], []];
    this.points = { x: { values: pointXs }, heights: pointYs.map(this.height) };
    Object.assign(this, { x, y: this.curves[0], options });
    this.caption = options.caption ?? this.y.title;
    const figure = append(parent, "figure");
    append(figure, "figcaption", {}, this.caption);
    appendButton(figure, "Save SVG", () => save(this.caption, "svg", this.picture()));
    this.svg = append(figure, "svg", {
      viewBox: `0 0 ${PLOT.width} ${PLOT.height}`,
      role: "img",
      "aria-label": `${axisLabel(this.y)} against ${axisLabel(x)}`,
    });
    if (this.y.label) {
      const legend = append(figure, "div", { class: "legend" });
      y.forEach(({ label }, i) => append(legend, "span", { style: `color: ${COLOURS[i]}` }, label));
    }
    this.readout = append(figure, "div", { class: "readout" });
    this.listen();
    this.draw(options.range ?? this.wholeRange());
  }

  wholeRange() {
    const all = extent([...this.curves, this.points].flatMap(({ x }) => [...x.values]));
    return this.options.points || this.options.toScale ? Plot.widen(all, 0.03) : all;
  }

  static widen([low, high], fraction) {
    if (!(low <= high)) return [0, 1];
    const isFlat = high - low <= 1e-13 * Math.abs(high);
    const margin = isFlat ? 0.05 * Math.abs(high) || 1 : fraction * (high - low);
    return [low - margin, high + margin];
  }

  /** Sets the frame, and returns the ranges of both axes that show all that lies in a range of x. */
  layOut(range) {
    const [left, right] = Plot.widen(range, 0);
    const shown = [...this.curves, this.points].flatMap(({ x, heights }) =>
      [...heights].filter((_, i) => x.values[i] >= left && x.values[i] <= right),
    );
    const [least, most] = extent(shown);
    const top = this.height(this.options.top ?? Infinity);
    const [low, high] = Plot.widen([least, least < top ? Math.min(most, top) : most], 0.05);
    const letters = Math.max(6, ...this.yTicks(low, high).map(({ text }) => text.length));
    const x = 26 + LETTER * (letters + (this.options.toScale ? 1 : 0));
    this.frame = { x, y: PLOT.top, width: PLOT.right - x, height: PLOT.bottom - PLOT.top };
    if (!this.options.toScale) return [left, right, low, high];
    const ratio = ((high - low) / (right - left)) * (this.frame.width / this.frame.height);
    const stretched = (ends, factor) => Plot.widen(ends, Math.max(factor - 1, 0) / 2);
    return [...stretched([left, right], ratio), ...stretched([low, high], 1 / ratio)];
  }

  yTicks(low, high) {
    return (this.options.log ? logTicks : ticks)(low, high, 5);
  }

  /** As many as have room. */
  xTicks(toX) {
    for (let count = 6; count > 1; --count) {
      const all = ticks(...this.range, count);
      const room = LETTER * (1 + Math.max(...all.map(({ text }) => text.length)));
      if (all.length < 2 || toX(all[1].value) - toX(all[0].value) > room) return all;
    }
    return ticks(...this.range, 1);
  }

  draw(range) {
    const [left, right, low, high] = this.layOut(range);
    const { frame } = this;
    this.range = [left, right];
    const toX = (x) => frame.x + ((x - left) / (right - left)) * frame.width;
    const toY = (y) => PLOT.bottom - ((y - low) / (high - low)) * frame.height;
    this.svg.replaceChildren();
    this.drawAxes(toX, toY, low, high);

    const clip = append(this.svg, "svg", { ...frame, viewBox: Object.values(frame).join(" ") });
    for (const x of (this.options.marks ?? []).map(toX))
      append(clip, "line", { class: "mark", x1: x, x2: x, y1: PLOT.top, y2: PLOT.bottom });
    if (this.options.band) this.drawBand(clip, toX, toY);
    this.curves.forEach((curve, i) =>
      append(clip, "path", { class: "curve", stroke: COLOURS[i], d: this.path(curve, toX, toY) }),
    );
    this.points.heights.forEach((height, i) => {
      const [cx, cy] = [toX(this.points.x.values[i]), toY(height)];
      if (Number.isFinite(cx + cy)) append(clip, "circle", { class: "point", cx, cy, r: 2.5 });
    });
    append(this.svg, "rect", { class: "frame", ...frame });
    this.selection = append(this.svg, "rect", { class: "selection", ...frame, width: 0 });
  }

  /** A curve breaks off where a value is not finite. */
  path({ x, heights }, toX, toY) {
    const xs = x.values;
    const isShown = (i) => xs[i] >= this.range[0] && xs[i] <= this.range[1];
    let path = "";
    let isJoined = false;
    for (let i = 0; i < xs.length; ++i) {
      const isDrawn =
        (isShown(i - 1) || isShown(i) || isShown(i + 1)) && Number.isFinite(xs[i] + heights[i]);
      const point = `${toX(xs[i]).toFixed(2)} ${toY(heights[i]).toFixed(2)}`;
      if (isDrawn) path += isJoined ? `L${point}` : `M${point}h0`;
      isJoined = isDrawn && !this.options.dots;
    }
    return path;
  }

  drawBand(parent, toX, toY) {
    const side = (sign) =>
      Array.from(this.options.band, (error, i) =>
        [toX(this.x.values[i]), toY(this.y.values[i] + sign * error)].map((at) => at.toFixed(2)),
      );
    append(parent, "polygon", { class: "band", points: [...side(1), ...side(-1).reverse()].join() });
  }

  drawAxes(toX, toY, low, high) {
    const left = this.frame.x;
    const write = (text, attributes) =>
      append(this.svg, "text", { "text-anchor": "middle", ...attributes }, text);
    for (const { value, text } of this.xTicks(toX)) {
      const x = toX(value);
      append(this.svg, "line", { class: "grid", x1: x, x2: x, y1: PLOT.top, y2: PLOT.bottom });
      write(text, { x: Math.min(x, PLOT.width - (LETTER * text.length) / 2), y: PLOT.bottom + 18 });
    }
    for (const { value, text } of this.yTicks(low, high)) {
      const y = toY(value);
      append(this.svg, "line", { class: "grid", x1: left, x2: PLOT.right, y1: y, y2: y });
      write(text, { x: left - 5, y: y + 4, "text-anchor": "end" });
    }
    write(axisLabel(this.x), { x: (left + PLOT.right) / 2, y: PLOT.bottom + 35 });
    write(axisLabel(this.y), {
      transform: `translate(11 ${(PLOT.top + PLOT.bottom) / 2}) rotate(-90)`,
    });
  }

  /** The plot as a file that stands by itself, with the page's style and its legend. */
  picture() {
    const svg = this.svg.cloneNode(true);
    const labelled = this.curves.filter(({ label }) => label);
    svg.setAttribute("viewBox", `0 0 ${PLOT.width} ${PLOT.height + 14 * labelled.length}`);
    append(svg, "style", {}, document.querySelector("style").textContent);
    labelled.forEach(({ label }, i) => {
      const place = { x: this.frame.x, y: PLOT.height + 10 + 14 * i };
      append(svg, "text", { ...place, style: `fill: ${COLOURS[i]}` }, `━ ${label}`);
    });
    return new Blob([new XMLSerializer().serializeToString(svg)], { type: "image/svg+xml" });
  }

  listen() {
    const pixel = (event) => {
      const box = this.svg.getBoundingClientRect();
      return Math.min(
        Math.max(((event.clientX - box.left) / box.width) * PLOT.width, this.frame.x),
        PLOT.right,
      );
    };
    const value = (x) =>
      this.range[0] + ((x - this.frame.x) / this.frame.width) * (this.range[1] - this.range[0]);
    let start = null;
    this.svg.addEventListener("pointerdown", (event) => (start = pixel(event)));
    this.svg.addEventListener("pointermove", (event) => {
      this.showNearest(value(pixel(event)));
      if (start === null) return;
      this.selection.setAttribute("x", Math.min(start, pixel(event)));
      this.selection.setAttribute("width", Math.abs(start - pixel(event)));
    });
    for (const type of ["pointerup", "pointerleave"])
      this.svg.addEventListener(type, (event) => {
        if (start !== null && Math.abs(start - pixel(event)) > 4)
          this.draw(extent([value(start), value(pixel(event))]));
        this.selection.setAttribute("width", 0);
        start = null;
      });
    this.svg.addEventListener("dblclick", () => this.draw(this.wholeRange()));
  }

  showNearest(x) {
    const nearest = ({ values }) =>
      values.reduce((at, value, i) => (Math.abs(value - x) < Math.abs(values[at] - x) ? i : at), 0);
    const place = formatTo(this.x.values[nearest(this.x)], (this.range[1] - this.range[0]) / 300);
    const heights = this.curves.map(({ x, values }) => formatNumber(values[nearest(x)], 3));
    const unit = prettyUnit(this.y.unit);
    this.readout.textContent = `${heights.join(", ")} ${unit} at ${place} ${this.x.unit}`;
  }
}

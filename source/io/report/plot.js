// A line plot with zoom.

const PLOT = { width: 360, height: 250, left: 66, right: 348, top: 8, bottom: 208 };
const FRAME = {
  x: PLOT.left,
  y: PLOT.top,
  width: PLOT.right - PLOT.left,
  height: PLOT.bottom - PLOT.top,
};

const COLOURS = ["#1f5fbf", "#c2410c", "#17703c", "#7e3fb2", "#5b6675"];

class Plot {
  /**
   * `x` is a column, and `y` another, or a list of columns that each have a `label`. Options:
   * `caption`; `range`, the part of x to show; `log`, for the y axis; `marks`, values of x that get
   * a vertical line; `dots`, to leave the points unjoined; `band`, the error to either side of each
   * y; `points`, two more columns to show as circles; `toScale`, for one scale on both axes.
   */
  constructor(parent, x, y, options = {}) {
    this.curves = [y].flat().map((column) => ({
      ...column,
      heights: options.log ? column.values.map(Math.log10) : column.values,
    }));
    Object.assign(this, { x, y: this.curves[0], options });
    const figure = append(parent, "figure");
    append(figure, "figcaption", {}, options.caption ?? this.y.title);
    this.svg = append(figure, "svg", {
      viewBox: `0 0 ${PLOT.width} ${PLOT.height}`,
      role: "img",
      "aria-label": `${axisLabel(this.y)} against ${axisLabel(x)}`,
    });
    if (Array.isArray(y)) {
      const legend = append(figure, "div", { class: "legend" });
      y.forEach(({ label }, i) => append(legend, "span", { style: `color: ${COLOURS[i]}` }, label));
    }
    this.readout = append(figure, "div", { class: "readout" });
    this.listen();
    this.draw(options.range ?? this.wholeRange());
  }

  wholeRange() {
    const points = this.options.points?.[0].values;
    return points ? Plot.widen(extent([...this.x.values, ...points]), 0.03) : extent(this.x.values);
  }

  static widen([low, high], fraction) {
    if (!(low <= high)) return [0, 1];
    const isFlat = high - low <= 1e-13 * Math.abs(high);
    const margin = isFlat ? 0.05 * Math.abs(high) || 1 : fraction * (high - low);
    return [low - margin, high + margin];
  }

  /** The ranges of both axes that show all that lies in a range of x. */
  limits(range) {
    const [left, right] = Plot.widen(range, 0);
    const within = (xs, ys) => [...ys].filter((_, i) => xs[i] >= left && xs[i] <= right);
    const shown = this.curves.flatMap(({ heights }) => within(this.x.values, heights));
    const points = this.options.points?.map(({ values }) => values) ?? [[], []];
    const [low, high] = Plot.widen(extent([...shown, ...within(...points)]), 0.05);
    if (!this.options.toScale) return [left, right, low, high];
    const ratio = ((high - low) / (right - left)) * (FRAME.width / FRAME.height);
    const stretched = (ends, factor) => Plot.widen(ends, Math.max(factor - 1, 0) / 2);
    return [...stretched([left, right], ratio), ...stretched([low, high], 1 / ratio)];
  }

  draw(range) {
    const [left, right, low, high] = this.limits(range);
    this.range = [left, right];
    const toX = (x) => PLOT.left + ((x - left) / (right - left)) * FRAME.width;
    const toY = (y) => PLOT.bottom - ((y - low) / (high - low)) * FRAME.height;
    this.svg.replaceChildren();
    this.drawAxes(toX, toY, low, high);

    const clip = append(this.svg, "svg", { ...FRAME, viewBox: Object.values(FRAME).join(" ") });
    for (const mark of this.options.marks ?? [])
      append(clip, "line", {
        class: "mark",
        x1: toX(mark),
        x2: toX(mark),
        y1: PLOT.top,
        y2: PLOT.bottom,
      });
    if (this.options.band) this.drawBand(clip, toX, toY);
    const [pointXs, pointYs] = this.options.points ?? [];
    pointXs?.values.forEach((x, i) =>
      append(clip, "circle", { class: "point", cx: toX(x), cy: toY(pointYs.values[i]), r: 2.5 }),
    );
    this.curves.forEach(({ heights }, i) =>
      append(clip, "path", { class: "curve", stroke: COLOURS[i], d: this.path(heights, toX, toY) }),
    );
    append(this.svg, "rect", { class: "frame", ...FRAME });
    this.selection = append(this.svg, "rect", { class: "selection", ...FRAME, width: 0 });
  }

  /** A curve breaks off where a value is not finite. */
  path(heights, toX, toY) {
    const xs = this.x.values;
    const isShown = (i) => xs[i] >= this.range[0] && xs[i] <= this.range[1];
    let path = "";
    let isJoined = false;
    for (let i = 0; i < xs.length; ++i) {
      const isDrawn =
        (isShown(i - 1) || isShown(i) || isShown(i + 1)) && Number.isFinite(heights[i]);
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
    const write = (text, attributes) =>
      append(this.svg, "text", { "text-anchor": "middle", ...attributes }, text);
    let xTicks = ticks(...this.range, 6);
    if (xTicks.some(({ text }) => text.length > 6)) xTicks = ticks(...this.range, 3);
    for (const { value, text } of xTicks) {
      const x = toX(value);
      append(this.svg, "line", { class: "grid", x1: x, x2: x, y1: PLOT.top, y2: PLOT.bottom });
      write(text, { x, y: PLOT.bottom + 15 });
    }
    for (const { value, text } of (this.options.log ? logTicks : ticks)(low, high, 5)) {
      const y = toY(value);
      append(this.svg, "line", { class: "grid", x1: PLOT.left, x2: PLOT.right, y1: y, y2: y });
      write(text, { x: PLOT.left - 5, y: y + 4, "text-anchor": "end" });
    }
    write(axisLabel(this.x), { x: (PLOT.left + PLOT.right) / 2, y: PLOT.bottom + 34 });
    write(axisLabel(this.y), {
      transform: `translate(11 ${(PLOT.top + PLOT.bottom) / 2}) rotate(-90)`,
    });
  }

  listen() {
    const pixel = (event) => {
      const box = this.svg.getBoundingClientRect();
      return Math.min(
        Math.max(((event.clientX - box.left) / box.width) * PLOT.width, PLOT.left),
        PLOT.right,
      );
    };
    const value = (x) =>
      this.range[0] +
      ((x - PLOT.left) / (PLOT.right - PLOT.left)) * (this.range[1] - this.range[0]);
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
    const xs = this.x.values;
    const best = xs.reduce(
      (at, value, i) => (Math.abs(value - x) < Math.abs(xs[at] - x) ? i : at),
      0,
    );
    const place = formatTo(xs[best], (this.range[1] - this.range[0]) / 300);
    const heights = this.curves
      .map(({ values }) => (Number.isFinite(values[best]) ? formatNumber(values[best], 5) : "–"))
      .join(", ");
    this.readout.textContent = `${heights} ${prettyUnit(this.y.unit)} at ${place} ${this.x.unit}`;
  }
}

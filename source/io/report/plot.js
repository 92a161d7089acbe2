// A line plot with zoom.

const PLOT = { width: 360, height: 250, left: 66, right: 348, top: 8, bottom: 208 };

class Plot {
  /**
   * `x` and `y` are columns. Options: `caption`; `range`, the part of x to show; `log`, for the
   * y axis; `marks`, values of x that get a vertical line; `dots`, to leave the points unjoined;
   * `band`, the error to either side of each y; `points`, two more columns to show as circles.
   */
  constructor(parent, x, y, options = {}) {
    Object.assign(this, { x, y, options });
    this.heights = options.log ? y.values.map(Math.log10) : y.values;
    const figure = append(parent, "figure");
    append(figure, "figcaption", {}, options.caption ?? y.title);
    this.svg = append(figure, "svg", {
      viewBox: `0 0 ${PLOT.width} ${PLOT.height}`,
      role: "img",
      "aria-label": `${axisLabel(y)} against ${axisLabel(x)}`,
    });
    this.readout = append(figure, "div", { class: "readout" });
    this.listen();
    this.draw(options.range ?? extent(x.values));
  }

  static widen([low, high], share) {
    if (!(low <= high)) return [0, 1];
    const isFlat = high - low <= 1e-13 * Math.abs(high);
    const margin = isFlat ? 0.05 * Math.abs(high) || 1 : share * (high - low);
    return [low - margin, high + margin];
  }

  draw(range) {
    const [left, right] = (this.range = Plot.widen(range, 0));
    const xs = this.x.values;
    const isShown = (i) => xs[i] >= left && xs[i] <= right;
    const [pointXs, pointYs] = this.options.points?.map(({ values }) => values) ?? [[], []];
    const shown = [
      ...this.heights.filter((_, i) => isShown(i)),
      ...pointYs.filter((_, i) => pointXs[i] >= left && pointXs[i] <= right),
    ];
    const [low, high] = Plot.widen(extent(shown), 0.05);
    const toX = (x) => PLOT.left + ((x - left) / (right - left)) * (PLOT.right - PLOT.left);
    const toY = (y) => PLOT.bottom - ((y - low) / (high - low)) * (PLOT.bottom - PLOT.top);
    this.svg.replaceChildren();
    this.drawAxes(toX, toY, low, high);

    const box = {
      x: PLOT.left,
      y: PLOT.top,
      width: PLOT.right - PLOT.left,
      height: PLOT.bottom - PLOT.top,
    };
    const clip = append(this.svg, "svg", { ...box, viewBox: Object.values(box).join(" ") });
    for (const mark of this.options.marks ?? [])
      append(clip, "line", {
        class: "mark",
        x1: toX(mark),
        x2: toX(mark),
        y1: PLOT.top,
        y2: PLOT.bottom,
      });
    if (this.options.band) this.drawBand(clip, toX, toY);
    let path = "";
    let isJoined = false;
    for (let i = 0; i < xs.length; ++i) {
      const isDrawn =
        (isShown(i - 1) || isShown(i) || isShown(i + 1)) && Number.isFinite(this.heights[i]);
      const point = `${toX(xs[i]).toFixed(2)} ${toY(this.heights[i]).toFixed(2)}`;
      if (isDrawn) path += isJoined ? `L${point}` : `M${point}h0`;
      isJoined = isDrawn && !this.options.dots;
    }
    append(clip, "path", { class: "curve", d: path });
    pointXs.forEach((x, i) =>
      append(clip, "circle", { class: "point", cx: toX(x), cy: toY(pointYs[i]), r: 2 }),
    );
    append(this.svg, "rect", { class: "frame", ...box });
    this.selection = append(this.svg, "rect", { class: "selection", ...box, width: 0 });
  }

  drawBand(parent, toX, toY) {
    const side = (sign) =>
      Array.from(this.options.band, (error, i) =>
        [toX(this.x.values[i]), toY(this.heights[i] + sign * error)].map((at) => at.toFixed(2)),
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
    this.svg.addEventListener("dblclick", () => this.draw(extent(this.x.values)));
  }

  showNearest(x) {
    const xs = this.x.values;
    const best = xs.reduce(
      (at, value, i) => (Math.abs(value - x) < Math.abs(xs[at] - x) ? i : at),
      0,
    );
    const place = formatTo(xs[best], (this.range[1] - this.range[0]) / 300);
    this.readout.textContent = `${formatNumber(this.y.values[best], 5)} ${prettyUnit(this.y.unit)} at ${place} ${this.x.unit}`;
  }
}

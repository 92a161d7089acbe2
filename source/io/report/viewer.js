// A picture of the mesh, with or without a field, that can be moved and zoomed.

const MARGIN = { left: 100, right: 100, top: 8, bottom: 44 };

/** From dark blue through green to yellow, rising steadily in lightness. */
const PALETTE = (() => {
  const stops = [
    [44, 32, 110],
    [47, 92, 168],
    [36, 146, 166],
    [74, 190, 124],
    [184, 218, 70],
    [253, 238, 110],
  ];
  return Array.from({ length: 256 }, (_, i) => {
    const place = (i / 256) * (stops.length - 1);
    const [below, above] = stops.slice(Math.floor(place));
    return below.map((channel, c) => Math.round(channel + (above[c] - channel) * (place % 1)));
  });
})();

const GREYS = Array.from({ length: 256 }, (_, i) => Array(3).fill(255 - i));

class Viewer {
  /**
   * `axes` are two columns without values. `views` are {title, x, y, size}: the centre and the
   * smaller side of what a button shows. The first that it draws is the whole mesh.
   */
  constructor(parent, mesh, axes, views) {
    Object.assign(this, {
      mesh,
      axes,
      nodes: mesh.nodes,
      field: null,
      showsEdges: true,
      rescales: false,
    });
    this.rasteriser = new Rasteriser(mesh.degree, mesh.fieldDegree);
    this.controls = append(parent, "div", { class: "controls" });
    const zoom = append(parent, "div", { class: "controls" });
    appendButton(zoom, "Whole domain", () => this.show(null));
    for (const view of views) appendButton(zoom, view.title, () => this.show(view));
    appendButton(zoom, "Zoom in", () => this.zoom(3, this.width / 2, this.height / 2));
    appendButton(zoom, "Zoom out", () => this.zoom(1 / 3, this.width / 2, this.height / 2));
    appendButton(zoom, "Save PNG", () =>
      this.canvas.toBlob((blob) => save(this.field?.title ?? "mesh", "png", blob)),
    );
    this.canvas = append(parent, "canvas", {
      tabindex: 0,
      role: "img",
      "aria-label": "The curved mesh",
    });
    this.readout = append(parent, "div", { class: "readout" });
    this.listen();
  }

  get width() {
    return Math.max(50, this.canvas.clientWidth - MARGIN.left - MARGIN.right);
  }
  get height() {
    return Math.max(50, this.canvas.clientHeight - MARGIN.top - MARGIN.bottom);
  }

  /** The point under a pixel. `scale` is in pixels per unit of length. */
  pointAt(column, row) {
    return [
      this.x + (column - this.width / 2) / this.scale,
      this.y - (row - this.height / 2) / this.scale,
    ];
  }

  show(view) {
    const [[left, right], [low, high]] = [0, 1].map((d) =>
      extent(this.nodes.filter((_, i) => i % 2 === d)),
    );
    this.wholeScale = 0.96 * Math.min(this.width / (right - left), this.height / (high - low));
    this.x = view?.x ?? (left + right) / 2;
    this.y = view?.y ?? (low + high) / 2;
    this.scale = view ? Math.min(this.width, this.height) / view.size : this.wholeScale;
    this.draw();
  }

  zoom(factor, column, row) {
    const [x, y] = this.pointAt(column, row);
    const scale = Math.min(
      Math.max(this.scale * factor, this.wholeScale / 4),
      this.wholeScale * 1e9,
    );
    this.x = x + ((this.x - x) * this.scale) / scale;
    this.y = y + ((this.y - y) * this.scale) / scale;
    this.scale = scale;
    this.drawSoon();
  }

  listen() {
    const place = (event) => [event.offsetX - MARGIN.left, event.offsetY - MARGIN.top];
    this.canvas.addEventListener(
      "wheel",
      (event) => {
        // Otherwise the picture would trap a reader who scrolls past it.
        if (document.activeElement !== this.canvas && !event.ctrlKey) return;
        event.preventDefault();
        this.zoom(
          1.6 ** -Math.max(-1, Math.min(1, event.deltaY / (event.deltaMode ? 3 : 100))),
          ...place(event),
        );
      },
      { passive: false },
    );
    this.canvas.addEventListener("dblclick", (event) =>
      this.zoom(event.shiftKey ? 1 / 4 : 4, ...place(event)),
    );
    let last = null;
    this.canvas.addEventListener("pointerdown", (event) => (last = place(event)));
    this.canvas.addEventListener("pointerleave", () => this.canvas.blur());
    this.canvas.addEventListener("pointermove", (event) => {
      const [column, row] = place(event);
      if (event.buttons !== 1 || !last) return this.describe(column, row);
      this.x -= (column - last[0]) / this.scale;
      this.y += (row - last[1]) / this.scale;
      last = [column, row];
      this.drawSoon();
    });
    window.addEventListener("resize", () => this.drawSoon());
  }

  describe(column, row) {
    const isInside = column >= 0 && column < this.width && row >= 0 && row < this.height;
    const parts = this.pointAt(column, row).map((value, d) =>
      `${this.axes[d].title} = ${formatTo(value, 3 / this.scale)} ${this.axes[d].unit}`.trim(),
    );
    const value = this.field ? this.pixels[Math.floor(row) * this.width + Math.floor(column)] : NaN;
    if (Number.isFinite(value))
      parts.push(`${this.field.title} = ${formatNumber(value, 3)} ${prettyUnit(this.field.unit)}`);
    this.readout.textContent = isInside ? parts.join(", ") : "";
  }

  drawSoon() {
    this.frame ??= requestAnimationFrame(() => {
      this.frame = null;
      this.draw();
    });
  }

  draw() {
    const { width, height, mesh } = this;
    const ratio = window.devicePixelRatio;
    this.canvas.width = this.canvas.clientWidth * ratio;
    this.canvas.height = this.canvas.clientHeight * ratio;
    const context = this.canvas.getContext("2d");
    context.setTransform(ratio, 0, 0, ratio, ratio * MARGIN.left, ratio * MARGIN.top);
    context.font = "12px system-ui, sans-serif";
    const x = this.nodes
      .filter((_, i) => i % 2 === 0)
      .map((value) => width / 2 + (value - this.x) * this.scale);
    const y = this.nodes
      .filter((_, i) => i % 2 === 1)
      .map((value) => height / 2 - (value - this.y) * this.scale);
    if (this.field) this.drawField(context, x, y);

    context.save();
    context.rect(0, 0, width, height);
    context.clip();
    const stroke = (edges, ...pens) => {
      context.beginPath();
      traceEdges(context, edges, mesh.degree, x, y, width, height);
      for (const [strokeStyle, lineWidth] of pens)
        Object.assign(context, { strokeStyle, lineWidth }).stroke();
    };
    // A dark line in a light one shows on every colour.
    if (this.field && this.showsEdges) stroke(mesh.edges, ["#ffffff59", 1.6], ["#1c243099", 0.5]);
    if (!this.field) stroke(mesh.edges, ["#1f5fbf", 0.7]);
    stroke(mesh.shocks, ["#d1242f", 2]);
    stroke(mesh.walls, ["#1c2430", 2]);
    context.restore();
    this.drawAxes(context);
  }

  drawField(context, x, y) {
    const { width, height } = this;
    this.pixels = this.rasteriser.render(this.mesh.cells, x, y, this.field.values, width, height);
    const [low, high] = Plot.widen(extent(this.rescales ? this.pixels : this.field.values), 0);
    const palette = this.field.isGrey ? GREYS : PALETTE;
    const image = new ImageData(width, height);
    for (let i = 0; i < this.pixels.length; ++i) {
      if (!Number.isFinite(this.pixels[i])) continue;
      const shade = Math.floor((256 * (this.pixels[i] - low)) / (high - low));
      const colour = palette[Math.min(255, Math.max(0, shade))];
      for (let c = 0; c < 3; ++c) image.data[4 * i + c] = colour[c];
      image.data[4 * i + 3] = 255;
    }
    const layer = Object.assign(document.createElement("canvas"), { width, height });
    layer.getContext("2d").putImageData(image, 0, 0);
    context.drawImage(layer, 0, 0);

    palette.forEach((colour, i) => {
      context.fillStyle = `rgb(${colour})`;
      context.fillRect(
        width + 12,
        height * (1 - (i + 1) / 256),
        14,
        height / 256 + (i > 0 ? 1 : 0),
      );
    });
    for (const { value, text } of ticks(low, high, 8))
      Viewer.write(context, text, width + 31, (height * (high - value)) / (high - low), "left");
    Viewer.write(
      context,
      axisLabel(this.field),
      width + MARGIN.right - 8,
      height / 2,
      "center",
      true,
    );
  }

  drawAxes(context) {
    const { width, height } = this;
    const [[left, high], [right, low]] = [this.pointAt(0, 0), this.pointAt(width, height)];
    Object.assign(context, { strokeStyle: "#aab3c0", lineWidth: 1 });
    context.strokeRect(-0.5, -0.5, width + 1, height + 1);
    for (const { value, text } of ticks(left, right, Math.max(width / 140, 1.5))) {
      context.strokeRect((value - left) * this.scale, height + 1, 0, 4);
      Viewer.write(context, text, (value - left) * this.scale, height + 15, "center");
    }
    for (const { value, text } of ticks(low, high, 6)) {
      context.strokeRect(-5, (high - value) * this.scale, 4, 0);
      Viewer.write(context, text, -8, (high - value) * this.scale, "right");
    }
    Viewer.write(context, axisLabel(this.axes[0]), width / 2, height + 34, "center");
    Viewer.write(context, axisLabel(this.axes[1]), 8 - MARGIN.left, height / 2, "center", true);
  }

  static write(context, text, x, y, textAlign, isVertical = false) {
    context.save();
    Object.assign(context, { textAlign, textBaseline: "middle", fillStyle: "#5b6675" });
    context.translate(x, y);
    if (isVertical) context.rotate(-Math.PI / 2);
    context.fillText(text, 0, 0);
    context.restore();
  }
}

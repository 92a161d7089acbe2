// Draws curved cells by splitting them until the pieces are straight to within a pixel. It works
// in double precision, which a graphics card would not, so it can look inside a shock.

/** The Lagrange nodes of a triangle, the first coordinate running fastest. */
function triangleNodes(degree) {
  const nodes = [];
  for (let j = 0; j <= degree; ++j)
    for (let i = 0; i + j <= degree; ++i) nodes.push([i / degree, j / degree]);
  return nodes;
}

/** A row of shape functions for each point. */
function shapeFunctions(degree, points) {
  const factor = (node, lambda) => {
    let product = 1;
    for (let m = 0; m < Math.round(node * degree); ++m) product *= (degree * lambda - m) / (m + 1);
    return product;
  };
  return points.map(([u, v]) =>
    Float64Array.from(
      triangleNodes(degree),
      ([a, b]) => factor(a, u) * factor(b, v) * factor(1 - a - b, 1 - u - v),
    ),
  );
}

function multiply(rows, values) {
  const result = new Array(rows.length);
  for (let i = 0; i < rows.length; ++i) {
    const row = rows[i];
    let sum = 0;
    for (let j = 0; j < row.length; ++j) sum += row[j] * values[j];
    result[i] = sum;
  }
  return result;
}

/** Whether a piece, which is within `bend` of straight, lies wholly outside 0 to `size`. */
function isOutside(values, bend, size) {
  return Math.max(...values) + 2 * bend < -1 || Math.min(...values) - 2 * bend > size + 1;
}

/** Evaluates a field at every pixel. */
class Rasteriser {
  constructor(geometryDegree, degree) {
    this.nodes = triangleNodes(degree);
    this.corners = [0, degree, this.nodes.length - 1];
    this.raise = shapeFunctions(geometryDegree, this.nodes);
    const quarters = [
      [0, 0, 0.5],
      [0.5, 0, 0.5],
      [0, 0.5, 0.5],
      [0.5, 0.5, -0.5],
    ];
    this.children = quarters.map(([u0, v0, scale]) =>
      shapeFunctions(
        degree,
        this.nodes.map(([u, v]) => [u0 + scale * u, v0 + scale * v]),
      ),
    );
  }

  /** `x` and `y` are the nodes in pixels. Pixels outside the mesh are NaN. */
  render(cells, x, y, values, width, height) {
    Object.assign(this, { width, height, pixels: new Float64Array(width * height).fill(NaN) });
    const [low, high] = extent(values);
    this.tolerance = (high - low) / 500;
    const n = this.nodes.length;
    cells.forEach((numbers, cell) => {
      const [xs, ys] = [x, y].map((axis) =>
        multiply(
          this.raise,
          numbers.map((node) => axis[node]),
        ),
      );
      this.split(xs, ys, values.subarray(cell * n, (cell + 1) * n), 0);
    });
    this.fillCracks();
    return this.pixels;
  }

  /** How far nodal values stray from the plane through the corners. */
  bend(values) {
    const [a, b, c] = this.corners.map((corner) => values[corner]);
    let largest = 0;
    for (let i = 0; i < values.length; ++i)
      largest = Math.max(
        largest,
        Math.abs(a + (b - a) * this.nodes[i][0] + (c - a) * this.nodes[i][1] - values[i]),
      );
    return largest;
  }

  split(xs, ys, values, depth) {
    const [bendX, bendY] = [this.bend(xs), this.bend(ys)];
    const [x, y] = [xs, ys].map((axis) => this.corners.map((corner) => axis[corner]));
    if (
      !Number.isFinite(bendX + bendY) ||
      isOutside(x, bendX, this.width) ||
      isOutside(y, bendY, this.height)
    )
      return;
    const area = (x[1] - x[0]) * (y[2] - y[0]) - (x[2] - x[0]) * (y[1] - y[0]);
    const length = Math.hypot(x[1] - x[0], y[1] - y[0]) + Math.hypot(x[2] - x[0], y[2] - y[0]);
    const isThin = Math.abs(area) < length;
    const isSmooth = isThin || !(this.bend(values) > this.tolerance || length > 150);
    if ((Math.max(bendX, bendY) < 0.4 && isSmooth) || depth > 40)
      this.fill(
        x,
        y,
        this.corners.map((corner) => values[corner]),
        area,
      );
    else
      for (const child of this.children)
        this.split(multiply(child, xs), multiply(child, ys), multiply(child, values), depth + 1);
  }

  fill(x, y, value, area) {
    const slopeX =
      ((value[1] - value[0]) * (y[2] - y[0]) - (value[2] - value[0]) * (y[1] - y[0])) / area;
    const slopeY =
      ((value[2] - value[0]) * (x[1] - x[0]) - (value[1] - value[0]) * (x[2] - x[0])) / area;
    const lastRow = Math.min(this.height - 1, Math.max(...y));
    for (let row = Math.max(0, Math.ceil(Math.min(...y))); row <= lastRow; ++row) {
      let [left, right] = [Infinity, -Infinity];
      for (let a = 0, b = 2; a < 3; b = a++) {
        if ((y[a] - row) * (y[b] - row) > 0 || y[a] === y[b]) continue;
        const crossing = x[a] + ((row - y[a]) / (y[b] - y[a])) * (x[b] - x[a]);
        left = Math.min(left, crossing);
        right = Math.max(right, crossing);
      }
      const base = value[0] + slopeY * (row - y[0]);
      for (
        let column = Math.max(0, Math.ceil(left));
        column <= Math.min(this.width - 1, right);
        ++column
      )
        this.pixels[row * this.width + column] = base + slopeX * (column - x[0]);
    }
  }

  /** Neighbours that were split to different depths leave gaps of a pixel or two. */
  fillCracks() {
    const { pixels, width, height } = this;
    const fillLine = (first, step, count) => {
      for (let i = 0, gap = 0; i <= count; ++i) {
        if (i < count && Number.isNaN(pixels[first + i * step])) {
          ++gap;
          continue;
        }
        const beside = first + step * (i < count ? i : i - gap - 1);
        for (let k = 1; gap <= 3 && k <= gap; ++k) pixels[first + (i - k) * step] = pixels[beside];
        gap = 0;
      }
    };
    for (let row = 0; row < height; ++row) fillLine(row * width, 1, width);
    for (let column = 0; column < width; ++column) fillLine(column, width, height);
  }
}

/** Adds the visible parts of curved edges to the present path of a canvas. */
function traceEdges(context, edges, degree, x, y, width, height) {
  const places = Array.from({ length: degree + 1 }, (_, i) => i / degree);
  const halves = [0, 0.5].map((start) =>
    shapeFunctions(
      degree,
      places.map((t) => [start + t / 2, 0]),
    ).map((row) => row.subarray(0, degree + 1)),
  );
  const bend = (values) =>
    Math.max(
      ...values.map((value, i) =>
        Math.abs(values[0] + (values[degree] - values[0]) * places[i] - value),
      ),
    );
  const split = (xs, ys, depth) => {
    const [bendX, bendY] = [bend(xs), bend(ys)];
    if (
      !Number.isFinite(bendX + bendY) ||
      isOutside(xs, bendX, width) ||
      isOutside(ys, bendY, height)
    )
      return;
    const length = Math.hypot(xs[degree] - xs[0], ys[degree] - ys[0]);
    if ((Math.max(bendX, bendY) < 0.2 && length < 4000) || depth > 50) {
      context.moveTo(xs[0], ys[0]);
      context.lineTo(xs[degree], ys[degree]);
    } else for (const half of halves) split(multiply(half, xs), multiply(half, ys), depth + 1);
  };
  for (const edge of edges)
    split(
      edge.map((node) => x[node]),
      edge.map((node) => y[node]),
      0,
    );
}

/** log10(1 + L |grad rho| / rho) at the nodes of a `density`, where L is the mesh's size. */
function schlieren(mesh, density) {
  const nodes = triangleNodes(mesh.fieldDegree);
  const step = 1e-6;
  const slopes = (degree, values) =>
    [0, 1].map((d) => {
      const [ahead, behind] = shifted[degree][d].map((shapes) => multiply(shapes, values));
      return ahead.map((value, i) => value - behind[i]);
    });
  const shifted = {};
  for (const degree of [mesh.degree, mesh.fieldDegree])
    shifted[degree] = [0, 1].map((d) =>
      [step, -step].map((shift) =>
        shapeFunctions(
          degree,
          nodes.map((node) => node.map((value, e) => value + (d === e ? shift : 0))),
        ),
      ),
    );
  const [left, right] = extent(mesh.nodes.filter((_, i) => i % 2 === 0));
  const values = mesh.cells.flatMap((numbers, cell) => {
    const own = density.values.subarray(cell * nodes.length, (cell + 1) * nodes.length);
    const [x, y] = [0, 1].map((d) => slopes(mesh.degree, numbers.map((n) => mesh.nodes[2 * n + d])));
    const rho = slopes(mesh.fieldDegree, own);
    const cross = (a, b, i) => a[0][i] * b[1][i] - a[1][i] * b[0][i];
    return nodes.map((_, i) => {
      const gradient = Math.hypot(cross(rho, x, i), cross(rho, y, i)) / Math.abs(cross(x, y, i));
      return Math.log10(1 + ((right - left) * gradient) / own[i]);
    });
  });
  const field = { name: "schlieren", title: "Schlieren", unit: "", isGrey: true };
  return { ...field, values: Float64Array.from(values) };
}

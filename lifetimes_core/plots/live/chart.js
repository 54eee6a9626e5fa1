// Draws the charts that lifetimes_core/plots/live/chart.py describes.

const DASHES = { dash: [3, 2], dot: [1, 1.5], dashdot: [4, 1.5, 1, 1.5], longdash: [6, 2] };
const SYMBOLS = {
  circle: (x, y) => `M${x} ${y}h0`,
  x: (x, y, r) => `M${x - r} ${y - r}l${2 * r} ${2 * r}m0 ${-2 * r}l${-2 * r} ${2 * r}`,
  "triangle-right": (x, y, r) => `M${x - r} ${y - r}v${2 * r}l${2 * r} ${-r}z`,
};
const pixel = (value) => Math.round(10 * value) / 10;
const PLAIN = new Intl.NumberFormat("en-US", { maximumFractionDigits: 8 });
const plainNumber = (value, digits = 6) => PLAIN.format(Number(value.toPrecision(digits)));
const onAxis = (axis, value, digits) =>
  axis.percent ? `${plainNumber(100 * value, digits)}%` : plainNumber(value, digits);

function shareOf({ low = 0, high, log }, value) {
  return log ? Math.log(value / low) / Math.log(high / low) : (value - low) / (high - low);
}

function ticksOf(axis, most) {
  if (!axis.title) return [];
  if (axis.ticks?.length) return axis.ticks.map(([value, label]) => [shareOf(axis, value), label]);
  const { low = 0, high } = axis;
  const least = (high - low) / Math.max(most, 2);
  const step = [1, 2, 5, 10].map((n) => n * 10 ** Math.floor(Math.log10(least))).find((s) => s >= least * 0.999);
  const ticks = [];
  for (let i = Math.ceil(low / step); i * step <= high + step / 1e6; i++) {
    ticks.push([shareOf(axis, i * step), onAxis(axis, i * step)]);
  }
  return ticks;
}

function painted({ kind, color, width, dash, symbol = "circle" }) {
  if (kind === "fill") return { fill: color, "fill-opacity": width };
  if (kind === "dots") {
    const thickness = symbol === "circle" ? width : width / 4;
    return { fill: color, stroke: color, "stroke-width": thickness, "stroke-linecap": "round" };
  }
  const dashes = (DASHES[dash] ?? []).map((length) => length * Math.max(width, 2));
  return { stroke: color, "stroke-width": width, "stroke-dasharray": dashes.join(" ") };
}

function swatch(look) {
  const dots = SYMBOLS[look.symbol ?? "circle"](24, 4, look.width / 2.6);
  const d = { dots, fill: "M12 -1H32V9H12z", rule: "M28 -2V10" }[look.kind] ?? "M6 4H34";
  return svg("path", { d, ...painted(look) });
}

// Calls `visit` with each point of a mark in the data's units, or with nulls at a break.
function eachPoint({ x, y, upto, stretch = [1, 1] }, visit) {
  for (let i = 0; i < Math.min(upto ?? x.length, x.length); i++) {
    if (x[i] === null || y[i] === null) visit(null, null);
    else visit(x[i] * stretch[0], y[i] * stretch[1]);
  }
}

// The same scattered order of units for every visitor.
function scattered(size) {
  const order = Array.from({ length: size }, (_, i) => i);
  for (let i = size - 1, seed = 1; i > 0; i--) {
    seed = (seed * 48271) % 2147483647;
    const other = seed % (i + 1);
    [order[i], order[other]] = [order[other], order[i]];
  }
  return order;
}

class LiveChart {
  constructor({ readable = true } = {}) {
    this.title = html("b");
    const save = html("button", { class: "save", title: "Save this chart as a picture" }, "Save");
    save.onclick = () => savePicture(this);
    this.canvas = svg("svg", { role: "img" });
    this.legend = html("div", { class: "legend" });
    this.element = html("figure", {}, html("figcaption", {}, this.title, save), this.canvas, this.legend);
    if (readable) {
      this.canvas.onpointermove = (event) => this.chart?.marks && this.read(this.plot.shareAt(event)[0]);
      this.canvas.onpointerleave = () => this.cursor?.replaceChildren();
    }
    new ResizeObserver(() => {
      const { chart } = this;
      this.chart = this.places = this.size = null;
      if (chart) this.draw(chart);
    }).observe(this.canvas);
  }

  draw(chart) {
    const before = this.chart;
    if (chart === before) return;
    this.chart = chart;
    if (chart.title !== before?.title) {
      this.title.textContent = chart.title;
      this.canvas.setAttribute("aria-label", chart.title);
    }
    if (!chart.marks) return this.drawCrowd(chart);
    const laidOut = chart.x === before?.x && chart.y === before?.y;
    if (!laidOut) this.layOut(chart);
    const kept = new Map(chart.marks.map((mark) => [mark, this.paths.get(mark) ?? this.path(mark)]));
    this.paths = kept;
    const paths = (dots) => chart.marks.filter(({ look }) => (look.kind === "dots") === dots).map((m) => kept.get(m));
    this.lines.replaceChildren(...paths(false));
    this.dots.replaceChildren(...paths(true));
    this.cursor.replaceChildren();
    this.list(chart.marks.map(({ look }) => look));
  }

  layOut({ x, y }) {
    const size = (this.size ??= sizeOf(this.canvas));
    const ticks = [ticksOf(x, size.width / size.zoom / 55), ticksOf(y, size.height / size.zoom / 36)];
    this.plot = drawAxes(this.canvas, ...ticks, x.title, y.title, 0, size);
    this.lines = clippedTo(this.plot);
    [this.dots, this.cursor] = [svg("g"), svg("g")];
    this.paths = new Map();
    this.canvas.append(this.lines, this.dots, this.cursor);
    this.onLayOut?.();
  }

  path(mark) {
    const { chart, plot } = this;
    const { kind, symbol = "circle", width } = mark.look;
    let [d, move] = ["", "M"];
    eachPoint(mark, (across, up) => {
      if (across === null) return (move = "M");
      const shares = [shareOf(chart.x, across), clamp(shareOf(chart.y, up), -20, 20)];
      const [x, y] = [pixel(plot.x(shares[0])), pixel(plot.y(shares[1]))];
      if (kind === "rule") d += `M${x} ${plot.y(0)}V${plot.y(1)}`;
      else if (kind !== "dots") [d, move] = [`${d}${move}${x} ${y}`, "L"];
      else if (shares.every((share) => share >= 0 && share <= 1.001)) d += SYMBOLS[symbol](x, y, width / 2.6);
    });
    return svg("path", { d, class: kind, style: `--width: ${width}`, ...painted(mark.look) });
  }

  list(looks) {
    const named = looks.filter(({ name }) => name);
    const listing = named.map(({ name, color, width }) => name + color + width).join();
    if (listing === this.listing) return;
    Object.assign(this, { listing, named });
    this.legend.replaceChildren(...named.map((look) => html("span", { class: look.kind }, svg("svg", {}, swatch(look)), look.name)));
  }

  // A thousand dots are slow to paint as SVG. On a canvas, only those that change are painted.
  layOutCrowd(size) {
    const { width, height, top } = this.canvas.getBoundingClientRect();
    const columns = Math.ceil(Math.sqrt((size * width) / height)) || 1;
    const [across, down] = [(width - 8) / columns, (height - 8) / Math.ceil(size / columns)];
    const place = (i) => [4 + ((i % columns) + 0.5) * across, 4 + (Math.floor(i / columns) + 0.5) * down];
    const zoom = Math.ceil(devicePixelRatio);
    const style = `top: ${top - this.element.getBoundingClientRect().top}px; width: ${Math.floor(width)}px`;
    this.pen?.canvas.remove();
    this.pen = html("canvas", { width: zoom * Math.floor(width), height: zoom * Math.floor(height), style }).getContext("2d");
    this.pen.scale(zoom, zoom);
    this.element.append(this.pen.canvas);
    Object.assign(this, { places: scattered(size).map(place), cell: [across, down], states: [] });
  }

  drawCrowd({ size, failed, failing, failing_name, color }) {
    if (!this.places) this.layOutCrowd(size);
    const pitch = Math.max(Math.min(...this.cell), 1);
    this.list([
      { kind: "dots", name: "Working", color: "#8A8F98", width: 0.68 * pitch },
      { kind: "dots", name: failing_name, color, width: pitch, symbol: "x" },
      { kind: "dots", name: "Failed", color: "#8A8F9866", width: 2 },
    ]);
    for (let unit = 0; unit < size; unit++) {
      const state = unit < failed ? 2 : unit < failed + failing ? 1 : 0;
      if (state === this.states[unit]) continue;
      this.states[unit] = state;
      this.paintUnit(this.pen, unit, true);
    }
    this.canvas.setAttribute("aria-label", `${this.chart.title}: ${size - failed} still work`);
  }

  paintUnit(pen, unit, wipe) {
    const [[x, y], { color, width, symbol }] = [this.places[unit], this.named[this.states[unit]]];
    const [left, top] = [x - this.cell[0] / 2, y - this.cell[1] / 2];
    const [x0, y0, x1, y1] = [left, top, left + this.cell[0], top + this.cell[1]].map(Math.round);
    pen.save();
    pen.beginPath();
    pen.rect(x0, y0, x1 - x0, y1 - y0);
    pen.clip();
    if (wipe) pen.clearRect(x0, y0, x1 - x0, y1 - y0);
    Object.assign(pen, { fillStyle: color, strokeStyle: color, lineWidth: width / 4 });
    pen.beginPath();
    pen.arc(x, y, width / 2, 0, 2 * Math.PI);
    if (symbol) pen.stroke(new Path2D(SYMBOLS[symbol](x, y, width / 2.4)));
    else pen.fill();
    pen.restore();
  }

  // Reads each curve off under the pointer.
  read(share) {
    const { chart, plot } = this;
    this.cursor.replaceChildren();
    if (share < 0 || share > 1) return;
    const { low = 0, high } = chart.x;
    const at = Number((low + share * (high - low)).toFixed(Math.max(0, 2 - Math.round(Math.log10(high)))));
    const x = plot.x(shareOf(chart.x, at));
    const lines = [];
    for (const mark of chart.marks.filter(({ look }) => look.kind === "curve")) {
      let [last, found] = [null, null];
      eachPoint(mark, (across, up) => {
        if (last && across !== null && last[0] <= at && at <= across) {
          found = last[1] + ((up - last[1]) * (at - last[0])) / (across - last[0]);
        }
        last = across === null ? null : [across, up];
      });
      if (found === null) continue;
      lines.push(`${mark.look.name ? `${mark.look.name}: ` : ""}${onAxis(chart.y, found, 2)}`);
      const y = plot.y(clamp(shareOf(chart.y, found), 0, 1));
      this.cursor.append(svg("circle", { cx: x, cy: y, r: 4, fill: mark.look.color }));
    }
    if (!lines.length) return;
    const side = share > 0.5 ? { x: x - 8, "text-anchor": "end" } : { x: x + 8 };
    const text = (line, i) => svg("text", { class: "mark", y: plot.y(1) + (12 + 15 * i) * plot.zoom, ...side }, line);
    this.cursor.prepend(svg("line", { class: "cursor", x1: x, x2: x, y1: plot.y(0), y2: plot.y(1) }));
    this.cursor.append(...[`At ${plainNumber(at)}`, ...lines].map(text));
  }
}

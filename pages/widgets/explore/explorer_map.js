// The shape map: a cell for each pair of values, and a dot for the sliders' own.

// Where a value lies among ascending stops, as a fractional index.
function indexAmong(stops, value) {
  const above = stops.findIndex((stop) => stop >= value);
  if (above <= 0) return above < 0 ? stops.length - 1 : 0;
  return above - (stops[above] - value) / (stops[above] - stops[above - 1]);
}
const cellCentre = (stops, index) => (index + 0.5) / stops.length;
const shareAmong = (stops, value) => cellCentre(stops, indexAmong(stops, value));

// The dot's radius with its outline, and a little air.
const DOT_ROOM = 10;

function painted({ x, y, kinds, plain, regions }) {
  const canvas = html("canvas", { width: x.length, height: y.length });
  const brush = canvas.getContext("2d");
  kinds.forEach((cells, row) =>
    cells.forEach((kind, column) => {
      if (kind < 0) return;
      brush.globalAlpha = plain[row][column] ? 0.62 : 0.3;
      brush.fillStyle = regions[kind].colour;
      brush.fillRect(column, y.length - 1 - row, 1, 1);
    }),
  );
  return canvas.toDataURL();
}

class ShapeMap {
  constructor(figure, onChoose, onPair) {
    Object.assign(this, { figure, onChoose, canvas: figure.querySelector("svg") });
    this.select = figure.querySelector("select");
    this.select.onchange = () => onPair(this.select.value.split(","));
  }

  layOut({ model, pair: chosen, sliders, projected }, map) {
    const pair = projected ? null : chosen;
    this.figure.hidden = !pair;
    this.pair = pair;
    this.map = pair && map?.model === model && `${map.pair}` === `${pair}` ? map : null;
    if (!pair) return;
    const pairs = sliders.flatMap((across) =>
      sliders
        .filter((up) => up !== across)
        .map((up) => ({ value: `${across.name},${up.name}`, label: `${across.symbol} across, ${up.symbol} up` })),
    );
    offer(this.select, pairs, `${pair}`);
    this.select.hidden = sliders.length < 3;
    if (!this.map) {
      const middle = { x: "50%", y: "45%", "text-anchor": "middle" };
      this.canvas.replaceChildren(svg("text", middle, map?.failed ? "It could not be computed." : "Working out the shapes…"));
      return;
    }
    this.symbols = pair.map((name) => sliders.find((slider) => slider.name === name).symbol);
    const ticks = [map.x, map.y].map((stops, axis) =>
      map.ticks[axis].map(([value, label]) => [shareAmong(stops, value), label]),
    );
    const plot = (this.plot = drawAxes(this.canvas, ...ticks, ...this.symbols));
    const size = { x: plot.left, y: plot.top, width: plot.width, height: plot.height };
    const tip = svg("title");
    const image = svg("image", { ...size, href: painted(map), preserveAspectRatio: "none" }, tip);
    image.onpointermove = (event) => (tip.textContent = this.describe(...this.cellAt(event)));
    image.onclick = (event) => {
      const [column, row] = this.cellAt(event);
      this.onChoose({ [pair[0]]: map.x[column], [pair[1]]: map.y[row] });
    };
    this.figure.querySelector(".pale").hidden = map.plain.flat().every(Boolean);
    this.dot = svg("circle", { class: "here", r: 5.5 });
    this.labels = map.regions.flatMap((region, kind) => this.labelled(region, kind));
    this.canvas.append(image, ...this.labels.map(({ element }) => element), this.dot);
  }

  // A region is named if there is room, and otherwise shows its arrows.
  labelled({ arrows, title, heart: [row, column, depth] }, kind) {
    if (depth < 2) return [];
    const room = (2 * depth * this.plot.width) / this.map.x.length;
    const words = title.split(" ");
    const named = words.every((word) => textWidth(word) < 1.15 * room) && 13 * (words.length + 1) < room;
    const lines = named ? [arrows, ...words] : [arrows];
    const [half, tall] = [0.55 * Math.max(...lines.map((line) => textWidth(line))) + 1, 6.5 * lines.length];
    const x = clamp(this.plot.x(cellCentre(this.map.x, column)), this.plot.x(0) + half, this.plot.x(1) - half);
    const y = this.plot.y(cellCentre(this.map.y, row));
    const texts = lines.map((line, i) => svg("text", { y: 10.5 - tall + 13 * i, "text-anchor": "middle" }, line));
    return [{ element: svg("g", { class: "region" }, ...texts), kind, x, y, half, tall }];
  }

  // A label steps aside from the dot by the shortest way that stays in its region, or else hides.
  keepClear({ element, kind, x, y, half, tall }, cx, cy) {
    const [across, down] = [half + DOT_ROOM, tall + DOT_ROOM];
    const covered = Math.abs(x - cx) < across && Math.abs(y - cy) < down;
    const aside = [[cx - across, y], [cx + across, y], [x, cy - down], [x, cy + down]];
    const distance = ([left, top]) => Math.hypot(left - x, top - y);
    const fits = ([left, top]) =>
      this.kindAt(left, top) === kind &&
      [-1, 1].every((side) => this.kindAt(left + side * half, top + side * tall) !== undefined);
    const place = covered ? aside.filter(fits).sort((a, b) => distance(a) - distance(b))[0] : [x, y];
    element.style.display = place ? "" : "none";
    if (place) element.setAttribute("transform", `translate(${place})`);
  }

  kindAt(left, top) {
    const { plot, map } = this;
    const row = Math.floor((1 - (top - plot.top) / plot.height) * map.y.length);
    return map.kinds[row]?.[Math.floor(((left - plot.left) / plot.width) * map.x.length)];
  }

  cellAt(event) {
    const shares = this.plot.shareAt(event);
    return [this.map.x, this.map.y].map(({ length }, axis) =>
      clamp(Math.floor(shares[axis] * length), 0, length - 1),
    );
  }

  describe(column, row) {
    const { x, y, kinds, plain, regions } = this.map;
    const shape = regions[kinds[row][column]]?.title ?? "Unknown";
    const caveat = plain[row][column] ? "" : " (a turn is too slight or too far out to see)";
    return `${this.symbols[0]} = ${x[column]}, ${this.symbols[1]} = ${y[row]}: ${shape}${caveat}`;
  }

  show(values) {
    if (!this.map) return;
    const { x, y, held } = this.map;
    const cx = this.plot.x(shareAmong(x, values[this.pair[0]]));
    const cy = this.plot.y(shareAmong(y, values[this.pair[1]]));
    filled(this.dot, { cx, cy }, []);
    this.labels.forEach((label) => this.keepClear(label, cx, cy));
    const stale = Object.entries(held).some(([name, value]) => values[name] !== value);
    this.figure.classList.toggle("stale", stale);
  }
}

// One curve's chart. Places arrive from Python as shares of each axis, so nothing is computed here.

const LINES = ["time", "hazard", "pdf", "sf", "cdf", "cumhazard"];
const GAP = 65535;

function unpacked(lines) {
  const codes = new Uint16Array(Uint8Array.from(atob(lines), (c) => c.charCodeAt(0)).buffer);
  const shares = Float32Array.from(codes, (c) => (c === GAP ? NaN : (2 * c) / (GAP - 1) - 0.5));
  const size = shares.length / LINES.length;
  return Object.fromEntries(LINES.map((name, i) => [name, shares.subarray(i * size, (i + 1) * size)]));
}

const comparedLine = ({ colour, dash, pinned }, d) =>
  svg("path", { d, class: `compared ${pinned ? "pinned" : "fanned"}`, stroke: colour, "stroke-dasharray": dash });

// Heights in pixels, in the same order but at least `gap` apart, and no lower than `floor`.
function spreadOut(wanted, gap, floor) {
  const order = wanted.map((_, i) => i).sort((a, b) => wanted[a] - wanted[b]);
  const placed = [];
  order.forEach((i, rank) => {
    const lowest = floor - gap * (order.length - 1 - rank);
    placed[i] = Math.max(Math.min(wanted[i], lowest), rank ? placed[order[rank - 1]] + gap : -Infinity);
  });
  return placed;
}

class Chart {
  constructor(figure, onPoint, onClick) {
    this.curve = figure.dataset.curve;
    this.title = figure.querySelector("span");
    this.canvas = figure.querySelector("svg");
    this.canvas.onpointermove = (event) => onPoint(this.plot.shareAt(event)[0]);
    this.canvas.onpointerleave = () => onPoint(null);
    this.canvas.onclick = (event) => onClick(this.plot.shareAt(event)[0]);
  }

  layOut({ curves, ticks, compared, projected, fan }) {
    const [title, meaning] = curves[this.curve];
    this.title.replaceChildren(html("b", {}, title), ` ${meaning}`);
    this.canvas.setAttribute("aria-label", `${title} against time`);
    const others = compared.map((other) => ({ ...other, lines: unpacked(other.lines) }));
    // The largest chart names a fan's curves at their ends.
    const named = fan && this.curve === (projected ?? "hazard");
    this.fanned = named ? others.filter(({ pinned }) => !pinned) : [];
    const zoom = parseFloat(getComputedStyle(this.canvas).fontSize) / 12;
    const room = Math.max(0, ...this.fanned.map(({ label }) => textWidth(`${label}0`, zoom) + 4));
    const plot = (this.plot = drawAxes(this.canvas, ticks.time, ticks[this.curve], "Time", "", room));
    const area = clippedTo(plot);
    this.main = svg("path", { class: "main" });
    area.append(...others.map((other) => comparedLine(other, this.path(other.lines))), this.main);
    this.marks = svg("g");
    this.cursor = svg("g");
    this.canvas.append(area, this.marks, this.cursor);
  }

  path(lines) {
    const heights = lines[this.curve];
    return Array.from(lines.time, (time, i) => {
      if (Number.isNaN(heights[i])) return "";
      const move = i === 0 || Number.isNaN(heights[i - 1]) ? "M" : "L";
      return `${move}${this.plot.x(time).toFixed(1)} ${this.plot.y(heights[i]).toFixed(1)}`;
    }).join("");
  }

  label(text, share, y) {
    const half = textWidth(text, this.plot.zoom) / 2 + 3;
    const x = clamp(this.plot.x(share), this.plot.x(0) + half, this.plot.x(1) - half);
    return svg("text", { class: "mark", x, y, "text-anchor": "middle" }, text);
  }

  draw(lines, turns, fanLabel) {
    this.main.setAttribute("d", this.path(lines));
    this.cursor.replaceChildren();
    this.marks.replaceChildren();
    if (this.fanned.length) this.nameEnds([...this.fanned, { lines, label: fanLabel, colour: "var(--shape)" }]);
    if (this.curve !== "hazard") return;
    const { x, y, zoom } = this.plot;
    for (const { at, label, peak } of turns.filter(({ at }) => at.every((s) => s >= 0 && s <= 1))) {
      const above = peak ? y(at[1]) > 26 * zoom : y(0) - y(at[1]) < 26 * zoom;
      this.marks.append(
        svg("circle", { class: "turn", cx: x(at[0]), cy: y(at[1]), r: 5 * zoom }),
        this.label(turns.length > 1 ? label : `turns at ${label}`, at[0], y(at[1]) + (above ? -11 : 20) * zoom),
      );
    }
  }

  nameEnds(curves) {
    const { x, y, zoom } = this.plot;
    const ends = curves.map(({ lines }) => y(clamp(lines[this.curve].at(-1) || 0, 0, 1)));
    spreadOut(ends, 13 * zoom, y(0)).forEach((height, i) => {
      const place = { class: "end", x: x(1) + 5, y: height + 4 * zoom, style: `fill: ${curves[i].colour}` };
      this.marks.append(svg("text", place, curves[i].label));
    });
  }

  // Reads off the value at one time, or clears the reading.
  point(at) {
    this.cursor.replaceChildren();
    if (!at || at.places.time < 0 || at.places.time > 1) return;
    const { x, y } = this.plot;
    const [time, height] = [at.places.time, clamp(at.places[this.curve] || 0, 0, 1)];
    const text = at.readings[this.curve] + (at.rows ? "" : ` at time ${at.readings.time}`);
    this.cursor.append(
      svg("line", { class: "cursor", x1: x(time), x2: x(time), y1: y(0), y2: y(1) }),
      svg("circle", { cx: x(time), cy: y(height), r: 4, fill: "var(--ink)" }),
      this.label(text, time, height > 0.7 ? y(0) - 8 : y(1) + 10 * this.plot.zoom),
    );
  }
}

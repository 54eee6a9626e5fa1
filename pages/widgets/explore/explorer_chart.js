// One curve's chart. Places arrive from Python as shares of each axis, so nothing is computed here.

const LINES = ["time", "hazard", "pdf", "sf", "cdf"];
const GAP = 65535;

function filled(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.append(...children);
  return element;
}
const html = (tag, attributes = {}, ...children) =>
  filled(document.createElement(tag), attributes, children);
const svg = (tag, attributes = {}, ...children) =>
  filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
const clamp = (value, low, high) => Math.min(Math.max(value, low), high);
const textWidth = (text) => 6.3 * text.length;

function nearest(values, target) {
  const distances = Array.from(values, (value) => Math.abs(value - target));
  return distances.indexOf(Math.min(...distances));
}

function unpacked(lines) {
  const codes = new Uint16Array(Uint8Array.from(atob(lines), (c) => c.charCodeAt(0)).buffer);
  const shares = Float32Array.from(codes, (c) => (c === GAP ? NaN : (2 * c) / (GAP - 1) - 0.5));
  const size = shares.length / LINES.length;
  return Object.fromEntries(LINES.map((name, i) => [name, shares.subarray(i * size, (i + 1) * size)]));
}

// Clears `canvas` and draws axes on it. Ticks are [share, label]. Returns the plot's geometry.
function drawAxes(canvas, xTicks, yTicks, xTitle, yTitle = "") {
  const { width, height } = canvas.getBoundingClientRect();
  const left = 8 + Math.max(...yTicks.map(([, label]) => textWidth(label))) + (yTitle ? 14 : 0);
  const box = { left, top: 8, width: Math.max(width - left - 8, 1), height: Math.max(height - 40, 1) };
  const x = (share) => left + share * box.width;
  const y = (share) => box.top + (1 - share) * box.height;
  const label = (text, x, y, anchor = "middle") => svg("text", { x, y, "text-anchor": anchor }, text);
  canvas.replaceChildren(label(xTitle, x(0.5), height - 3));
  const upright = { transform: `translate(11 ${y(0.5)}) rotate(-90)`, "text-anchor": "middle" };
  canvas.append(svg("text", upright, yTitle));
  for (const [share, text] of yTicks) {
    canvas.append(svg("line", { class: "grid", x1: x(0), x2: x(1), y1: y(share), y2: y(share) }));
    canvas.append(label(text, left - 5, y(share) + 4, "end"));
  }
  let taken = -Infinity;
  for (const [share, text] of xTicks) {
    const half = textWidth(text) / 2;
    const centre = clamp(x(share), half, width - half);
    canvas.append(svg("line", { class: "baseline", x1: x(share), x2: x(share), y1: y(0), y2: y(0) + 4 }));
    if (centre - half < taken + 6) continue;
    canvas.append(label(text, centre, y(0) + 16));
    taken = centre + half;
  }
  canvas.append(svg("line", { class: "baseline", x1: x(0), x2: x(1), y1: y(0), y2: y(0) }));
  const shareAt = (event) => {
    const corner = canvas.getBoundingClientRect();
    return [
      (event.clientX - corner.left - left) / box.width,
      1 - (event.clientY - corner.top - box.top) / box.height,
    ];
  };
  return { ...box, x, y, shareAt };
}

const comparedLine = ({ colour, dash, pinned }, d) =>
  svg("path", { d, class: `compared ${pinned ? "pinned" : "fanned"}`, stroke: colour, "stroke-dasharray": dash });

class Chart {
  constructor(figure, onPoint) {
    this.curve = figure.dataset.curve;
    this.title = figure.querySelector("span");
    this.canvas = figure.querySelector("svg");
    this.canvas.onpointermove = (event) => onPoint(this.plot.shareAt(event)[0]);
    this.canvas.onpointerleave = () => onPoint(null);
  }

  layOut({ curves, ticks, compared }) {
    const [title, meaning] = curves[this.curve];
    this.title.replaceChildren(html("b", {}, title), ` ${meaning}`);
    this.canvas.setAttribute("aria-label", `${title} against time`);
    const plot = (this.plot = drawAxes(this.canvas, ticks.time, ticks[this.curve], "Time"));
    // A nested svg clips the lines, with room for their thickness.
    const [x, y, width, height] = [plot.left - 2, plot.top - 2, plot.width + 2, plot.height + 4];
    const area = svg("svg", { x, y, width, height, viewBox: [x, y, width, height].join(" ") });
    this.main = svg("path", { class: "main" });
    area.append(...compared.map((other) => comparedLine(other, this.path(unpacked(other.lines)))), this.main);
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
    const half = textWidth(text) / 2 + 3;
    const x = clamp(this.plot.x(share), this.plot.x(0) + half, this.plot.x(1) - half);
    return svg("text", { class: "mark", x, y, "text-anchor": "middle" }, text);
  }

  draw(lines, turns) {
    this.main.setAttribute("d", this.path(lines));
    this.cursor.replaceChildren();
    this.marks.replaceChildren();
    if (this.curve !== "hazard") return;
    const { x, y } = this.plot;
    for (const { at, label, peak } of turns.filter(({ at }) => at.every((s) => s >= 0 && s <= 1))) {
      const above = peak ? y(at[1]) > 26 : y(0) - y(at[1]) < 26;
      this.marks.append(
        svg("circle", { class: "turn", cx: x(at[0]), cy: y(at[1]), r: 5 }),
        this.label(turns.length > 1 ? label : `turns at ${label}`, at[0], y(at[1]) + (above ? -11 : 20)),
      );
    }
  }

  // Reads off the value at one of the computed points, or clears the reading.
  point(lines, readings, index) {
    this.cursor.replaceChildren();
    if (index === null) return;
    const { x, y } = this.plot;
    const [time, height] = [lines.time[index], clamp(lines[this.curve][index] || 0, 0, 1)];
    const text = `${readings[this.curve][index]} at time ${readings.time[index]}`;
    this.cursor.append(
      svg("line", { class: "cursor", x1: x(time), x2: x(time), y1: y(0), y2: y(1) }),
      svg("circle", { cx: x(time), cy: y(height), r: 4, fill: "var(--ink)" }),
      this.label(text, time, height > 0.7 ? y(0) - 8 : y(1) + 10),
    );
  }
}

// Elements and axes, for every component that draws in the browser.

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
// `zoom` is the type's size over the usual 12 px.
const textWidth = (text, zoom = 1) => 6.3 * zoom * text.length;

function nearest(values, target) {
  const distances = Array.from(values, (value) => Math.abs(value - target));
  return distances.indexOf(Math.min(...distances));
}

// Measuring makes the browser lay out the page, so a chart that redraws often keeps the result.
function sizeOf(canvas) {
  const { width, height } = canvas.getBoundingClientRect();
  return { width, height, zoom: parseFloat(getComputedStyle(canvas).fontSize) / 12 || 1 };
}

// Clears `canvas` and draws axes on it, with margins that suit its font size. Ticks are
// [share, label]. Returns the plot's geometry.
function drawAxes(canvas, xTicks, yTicks, xTitle, yTitle = "", right = 0, size = sizeOf(canvas)) {
  const { width, height, zoom } = size;
  const widest = Math.max(0, ...yTicks.map(([, label]) => textWidth(label, zoom)));
  const left = 8 + widest + (yTitle ? 19 * zoom : 0);
  const [top, below] = [8 * zoom, (xTitle || xTicks.length ? 32 : 2) * zoom];
  const box = { left, top, width: Math.max(width - left - 8 - right, 1), height: Math.max(height - top - below, 1) };
  const x = (share) => left + share * box.width;
  const y = (share) => top + (1 - share) * box.height;
  const label = (text, x, y, anchor = "middle") => svg("text", { x, y, "text-anchor": anchor }, text);
  canvas.replaceChildren(label(xTitle, x(0.5), height - 3 * zoom));
  const upright = { transform: `translate(${11 * zoom} ${y(0.5)}) rotate(-90)`, "text-anchor": "middle" };
  canvas.append(svg("text", upright, yTitle));
  for (const [share, text] of yTicks) {
    canvas.append(svg("line", { class: "grid", x1: x(0), x2: x(1), y1: y(share), y2: y(share) }));
    canvas.append(label(text, left - 5, y(share) + 4 * zoom, "end"));
  }
  let taken = -Infinity;
  for (const [share, text] of xTicks) {
    const half = textWidth(text, zoom) / 2;
    const centre = clamp(x(share), half, width - half);
    canvas.append(svg("line", { class: "baseline", x1: x(share), x2: x(share), y1: y(0), y2: y(0) + 4 }));
    if (centre - half < taken + 6) continue;
    canvas.append(label(text, centre, y(0) + 16 * zoom));
    taken = centre + half;
  }
  if (xTicks.length) canvas.append(svg("line", { class: "baseline", x1: x(0), x2: x(1), y1: y(0), y2: y(0) }));
  const shareAt = (event) => {
    const corner = canvas.getBoundingClientRect();
    return [
      (event.clientX - corner.left - left) / box.width,
      1 - (event.clientY - corner.top - top) / box.height,
    ];
  };
  return { ...box, zoom, x, y, shareAt };
}

// A nested svg that clips what it holds to the plot, with room for the lines' thickness.
function clippedTo(plot) {
  const [x, y, width, height] = [plot.left - 2, plot.top - 2, plot.width + 2, plot.height + 4];
  return svg("svg", { x, y, width, height, viewBox: [x, y, width, height].join(" ") });
}

// Saves Plotly charts as one SVG or PNG for print. It runs in the browser, so it needs no network.
// The app and the report both call saveFigureButton.

const PIXELS_PER_MM = 96 / 25.4;
const SIZES = {
  "Page width": [170, 110],
  "One column": [85, 70],
  "Full page": [170, 160],
  Slide: [254, 143],
};
// Narrower than this, panels stand in one column and a box of estimates goes above its plot.
const NARROW_MM = 120;
const INK = "#111";
const WITH_LEGEND = ["scatter", "scattergl", "bar", "histogram", "box", "violin", "contour"];
const STYLE = `
  .save-figure-button {display: block; margin-left: auto; padding: 2px 4px; border: 0; background: none;
    color: inherit; opacity: .75; font: inherit; font-size: .8rem; line-height: 1.3; cursor: pointer}
  .save-figure-button:hover, .save-figure-button:focus-visible {opacity: 1; text-decoration: underline}
  .save-figure {width: min(1080px, 96vw); max-width: none; box-sizing: border-box; padding: 16px; border: 1px solid #888;
    border-radius: 8px; background: #fff; color: #1f2430; color-scheme: light; font: 14px/1.3 system-ui, sans-serif}
  .save-figure::backdrop {background: rgba(0, 0, 0, .55)}
  .save-figure form {display: flex; flex-wrap: wrap; gap: 16px; align-items: flex-start}
  .save-figure img {flex: 3 1 420px; min-width: 0; max-height: 82vh; object-fit: contain; object-position: top}
  .save-figure .fields {flex: 1 1 260px; display: grid; grid-template-columns: 1fr 1fr; gap: 8px}
  .save-figure .wide {grid-column: span 2}
  .save-figure label > * {display: block; width: 100%; box-sizing: border-box; margin-top: 2px}
  .save-figure :is(input, select, button) {padding: 6px; border: 1px solid #999; border-radius: 5px;
    background: #fff; color: inherit; font: inherit}
  .save-figure button {cursor: pointer}
  .save-figure button[value] {background: #0072b2; border-color: #0072b2; color: #fff}
  .save-figure [role=alert] {margin: 0; color: #b00020}
  @media print {.save-figure-button {display: none}}`;

function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

// Plotly's labels are markup. A field shows and takes plain text.
const plainText = (markup) =>
  new DOMParser().parseFromString((markup ?? "").replace(/<br\s*\/?>/g, " "), "text/html").body.textContent;
const asMarkup = (text) => text.replace(/[&<>$]/g, (mark) => `&#${mark.charCodeAt(0)};`);

function panelOf(chart) {
  const { title, xaxis, yaxis } = chart.layout;
  const labels = { title: title?.text?.replace(/<\/?b>/g, ""), xaxis: xaxis?.title?.text, yaxis: yaxis?.title?.text };
  return { data: chart.data, layout: chart.layout, labels };
}

function onPaper(points) {
  const font = { family: "Arial, Helvetica, sans-serif", size: (points * 96) / 72, color: INK };
  const axis = {
    showline: true, mirror: true, ticks: "outside", ticklen: 3, linecolor: INK, gridcolor: "#e4e4e4",
    zeroline: false, automargin: true, title: { standoff: 6 },
  };
  return { font, paper_bgcolor: "#fff", plot_bgcolor: "#fff", template: { layout: { xaxis: axis, yaxis: axis } } };
}

async function svgOf(data, layout, width, height) {
  const address = await Plotly.toImage({ data, layout }, { format: "svg", width, height });
  return decodeURIComponent(address.slice(address.indexOf(",") + 1));
}

const boxOf = (layout) => layout.annotations?.find((note) => note.name === "estimates");

function columnsFor(count, width) {
  if (width < NARROW_MM) return count > 4 ? 2 : 1;
  return count > 9 ? 4 : count > 4 ? 3 : Math.min(count, 2);
}

// A preset's width, and the height that these panels need at it.
function sizeFor(preset, panels) {
  const [width, height] = SIZES[preset], columns = columnsFor(panels.length, width);
  const rows = Math.ceil(panels.length / columns);
  if (width >= NARROW_MM) return [width, rows > 1 ? Math.max(height, 135) : height];
  if (panels.length > 1) return [width, Math.min(230, 20 + rows * (columns > 1 ? 40 : 50))];
  return [width, boxOf(panels[0].layout) ? 105 : height];
}

// The box's lines, run together into lines of at most so many letters.
function runTogether(text, letters) {
  const lines = [];
  for (const part of text.split("<br>")) {
    const joined = `${lines.at(-1)}; ${part}`;
    if (lines.length && plainText(joined).length <= letters) lines[lines.length - 1] = joined;
    else lines.push(part);
  }
  return lines;
}

function panelSvg({ data, layout, labels }, letter, points, width, height) {
  const paper = onPaper(points), size = paper.font.size;
  const title = [letter, labels.title].filter(Boolean).join(" ");
  // A label that is too long for its room gets smaller type, and is not cut off.
  const fitting = (text, room, usual) => Math.max(0.6 * size, Math.min(usual, room / (0.53 * plainText(text).length)));
  const hasSubplotTitles = layout.annotations?.some((note) => note.yref === "paper" && note.y >= 1);
  const top = (title ? 2.2 * size : 0.8 * size) + (hasSubplotTitles ? 1.6 * size : 0);
  const axis = (name) => {
    const text = labels[name] ?? "", room = (name === "xaxis" ? width : height) - 1.5 * size;
    return { ...layout[name], title: { text, font: { size: fitting(text, room, 1.1 * size) } } };
  };
  const printed = {
    ...layout, ...paper, showlegend: false, updatemenus: [], sliders: [], xaxis: axis("xaxis"), yaxis: axis("yaxis"),
    title: { text: title, font: { size: fitting(title, width - 6 * size, 1.1 * size), weight: 700 }, x: 0, xref: "paper", y: 1 - 4 / height, yanchor: "top" },
    margin: { ...layout.margin, t: top, r: Math.max(layout.margin?.r ?? 0, 1.5 * size) },
  };
  const box = boxOf(layout);
  if (box && width < NARROW_MM * PIXELS_PER_MM) {
    const font = { size: 0.85 * size, color: INK }, lines = runTogether(box.text, (width - 6 * size) / (0.5 * font.size));
    const above = { text: lines.join("<br>"), font, x: 0, y: 1, yanchor: "bottom", borderpad: 2, borderwidth: 0, yshift: 2 };
    printed.annotations = layout.annotations.map((note) => (note === box ? { ...box, ...above } : note));
    printed.margin.t += 1.3 * font.size * lines.length;
  }
  return svgOf(data, printed, width, height);
}

// One entry for each name, though a model may be a line in one panel and markers in another.
function legendEntries(panels) {
  const entries = new Map();
  const single = (value) => (typeof value === "object" ? value?.[0] : value);
  for (const trace of panels.flatMap((panel) => panel.data)) {
    const shown = trace.name && trace.showlegend !== false && (trace.visible ?? true) === true;
    if (!shown || !WITH_LEGEND.includes(trace.type ?? "scatter")) continue;
    const { name, line, fill, fillcolor, marker = {} } = trace;
    const isBlock = ["bar", "histogram", "box", "violin"].includes(trace.type);
    const mode = isBlock ? "markers" : (trace.mode ?? "lines");
    const dot = {
      color: single(marker.color) ?? line?.color, symbol: isBlock ? "square" : single(marker.symbol),
      size: isBlock ? 11 : 7, line: marker.line,
    };
    const entry = entries.get(name);
    if (!entry) entries.set(name, { x: [null], y: [null], name, mode, line, fill, fillcolor, marker: dot });
    else if (entry.mode === "lines" && mode === "markers") Object.assign(entry, { mode: "lines+markers", marker: dot });
  }
  return [...entries.values()];
}

async function legendSvg(entries, points, width) {
  const hidden = { visible: false };
  const layout = {
    ...onPaper(points), showlegend: true, xaxis: hidden, yaxis: hidden, margin: { l: 4, r: 4, t: 0, b: 0, autoexpand: false },
    legend: { orientation: "h", traceorder: "normal", x: 0.5, xanchor: "center", y: 1, yanchor: "top", maxheight: 4000 },
  };
  const svg = await svgOf(entries, layout, width, 4000);
  const box = new DOMParser().parseFromString(svg, "image/svg+xml").querySelector(".legend .bg");
  return { svg, height: Number(box?.getAttribute("height") ?? 0) };
}

async function figureSvg(panels, { width, height, points, legend }) {
  const [across, down] = [width, height].map((mm) => Math.round(mm * PIXELS_PER_MM));
  const entries = legend ? legendEntries(panels) : [];
  const key = entries.length ? await legendSvg(entries, points * (width < NARROW_MM ? 0.75 : 1), across) : { svg: "", height: 0 };
  const columns = columnsFor(panels.length, width), rows = Math.ceil(panels.length / columns);
  const cell = [Math.floor(across / columns), Math.floor((down - key.height) / rows)];
  if (cell[1] < 90) throw new Error("There is no room for the chart. Make it taller, or leave out the legend.");
  const placed = (svg, x, y) => `<g transform="translate(${x},${y})">${svg}</g>`;
  const parts = [];
  for (const [index, panel] of panels.entries()) {
    const letter = panels.length > 1 ? `(${String.fromCharCode(97 + index)})` : "";
    const svg = await panelSvg(panel, letter, points, ...cell);
    parts.push(placed(svg, (index % columns) * cell[0], Math.floor(index / columns) * cell[1]));
  }
  parts.push(placed(key.svg, 0, down - key.height));
  const size = `width="${width}mm" height="${height}mm" viewBox="0 0 ${across} ${down}"`;
  return `<svg xmlns="http://www.w3.org/2000/svg" ${size}><rect width="100%" height="100%" fill="#fff"/>${parts.join("")}</svg>`;
}

const svgAddress = (svg) => `data:image/svg+xml,${encodeURIComponent(svg)}`;

async function pngOf(svg, { width, height, dpi }) {
  const image = element("img", { src: svgAddress(svg) });
  await image.decode();
  const canvas = element("canvas", { width: Math.round((width * dpi) / 25.4), height: Math.round((height * dpi) / 25.4) });
  const pen = canvas.getContext("2d");
  pen.fillStyle = "#fff";
  pen.fillRect(0, 0, canvas.width, canvas.height);
  pen.drawImage(image, 0, 0, canvas.width, canvas.height);
  const png = await new Promise((done) => canvas.toBlob(done));
  if (!png) throw new Error("The browser cannot make a PNG so large. Lower the resolution, or save as SVG.");
  const headerBytes = 33;
  return new Blob([png.slice(0, headerBytes), resolutionChunk(dpi), png.slice(headerBytes)], { type: "image/png" });
}

// A canvas does not record its resolution, and journals check it. This is PNG's pHYs chunk.
function resolutionChunk(dpi) {
  const bytes = new Uint8Array(21), view = new DataView(bytes.buffer);
  view.setUint32(0, 9);
  bytes.set(new TextEncoder().encode("pHYs"), 4);
  for (const at of [8, 12]) view.setUint32(at, Math.round(dpi / 0.0254));
  bytes[16] = 1;
  let crc = ~0;
  for (const byte of bytes.subarray(4, 17)) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
  }
  view.setInt32(17, ~crc);
  return bytes;
}

function openDialog(charts, name) {
  const all = charts.map(panelOf);
  const choice = (options) => element("select", {}, ...options.map(([text, value]) => new Option(text, value)));
  const number = (min, max, value) => element("input", { type: "number", min, max, value, step: "any", required: true });
  const field = (label, input, className = "") => element("label", { className }, label, input);
  const titled = all.map((panel, index) => [plainText(panel.labels.title) || `Chart ${index + 1}`, index]);
  const which = choice([["All together", "all"], ...titled]), edited = choice(titled);
  const preset = choice([...Object.keys(SIZES), "Custom"].map((size) => [size, size]));
  preset.value = all.length > 2 ? "Full page" : "Page width";
  const [width, height] = SIZES[preset.value].map((mm) => number(40, 600, mm));
  const points = number(5, 30, 9), dpi = choice([300, 600, 1200].map((dots) => [`${dots} dpi`, dots]));
  dpi.value = 600;
  const legend = choice([["Shown", "yes"], ["Left out", ""]]);
  const texts = { title: element("input"), xaxis: element("input"), yaxis: element("input") };
  const preview = element("img", { alt: "The figure as it will be saved" });
  const fault = element("p", { className: "wide", role: "alert" });
  const editedField = field("Labels of", edited, "wide");
  const fields = element(
    "div", { className: "fields" },
    element("button", { value: "svg" }, "Save SVG"), element("button", { value: "png" }, "Save PNG"), fault,
    ...(all.length > 1 ? [field("Charts", which, "wide"), editedField] : []),
    field("Title", texts.title, "wide"), field("Horizontal axis", texts.xaxis, "wide"), field("Vertical axis", texts.yaxis, "wide"),
    field("Size", preset), field("Legend", legend), field("Width (mm)", width), field("Height (mm)", height),
    field("Type size (pt)", points), field("PNG resolution", dpi),
    element("button", { type: "button", className: "wide", onclick: () => dialog.close() }, "Close"),
  );
  const form = element("form", {}, preview, fields);
  const dialog = element("dialog", { className: "save-figure", ariaLabel: "Save figure" }, form);

  const settings = () => ({ width: +width.value, height: +height.value, points: +points.value, dpi: +dpi.value, legend: legend.value });
  const picked = () => (which.value === "all" ? all : [all[which.value]]);
  const draw = () => figureSvg(picked(), settings());
  const showLabels = () => Object.entries(texts).forEach(([part, input]) => (input.value = plainText(all[edited.value].labels[part])));
  const reporting = (work) => work().then(() => (fault.textContent = ""), (error) => (fault.textContent = error.message));
  let latest = 0, pause;
  const refresh = () => reporting(async () => {
    const mine = ++latest, svg = form.checkValidity() && (await draw());
    if (svg && mine === latest) preview.src = svgAddress(svg);
  });

  form.oninput = ({ target }) => {
    for (const [part, input] of Object.entries(texts)) {
      if (target === input) all[edited.value].labels[part] = asMarkup(input.value);
    }
    if (target === which) {
      editedField.style.display = which.value === "all" ? "" : "none";
      if (which.value !== "all") edited.value = which.value;
      if (preset.value === "Full page" && which.value !== "all") preset.value = "Page width";
    }
    if (target === which || target === edited) showLabels();
    if (target === width || target === height) preset.value = "Custom";
    if (preset.value in SIZES) [width.value, height.value] = sizeFor(preset.value, picked());
    clearTimeout(pause);
    pause = setTimeout(refresh, 200);
  };
  form.onsubmit = (event) => {
    event.preventDefault();
    const format = event.submitter?.value ?? "svg";
    reporting(async () => {
      const svg = await draw();
      const file = format === "png" ? await pngOf(svg, settings()) : new Blob([svg], { type: "image/svg+xml" });
      const link = element("a", { href: URL.createObjectURL(file), download: `${name}.${format}` });
      link.click();
      setTimeout(() => URL.revokeObjectURL(link.href), 60000);
    });
  };
  // Streamlit's own shortcuts must not hear what is typed here.
  dialog.onkeydown = (event) => event.stopPropagation();
  dialog.onclose = () => dialog.remove();
  document.body.append(dialog);
  dialog.showModal();
  showLabels();
  refresh();
}

// A button that saves the Plotly charts inside the element that `holder()` gives when it is clicked.
function saveFigureButton(holder, name, label = "Save figure") {
  if (!document.getElementById("save-figure-style")) {
    document.head.append(element("style", { id: "save-figure-style" }, STYLE));
  }
  const onclick = () => {
    const charts = [...holder().querySelectorAll(".js-plotly-plot")].filter((chart) => chart.data);
    if (charts.length) openDialog(charts, name);
  };
  return element("button", { type: "button", className: "save-figure-button", onclick }, `↓ ${label}`);
}

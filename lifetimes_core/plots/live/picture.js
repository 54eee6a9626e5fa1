// Saves a chart as a PNG for a slide: on white, with its title and legend.

const PICTURE_STYLE = `
  text { fill: #444; font: 12px sans-serif }
  .title { fill: #111; font-size: 15px; font-weight: 600 }
  .grid { stroke: #e4e4e4 }
  .baseline { stroke: #666 }
  path:not([fill]) { fill: none }
  .handles, .cursor, .mark { display: none }`;
const PICTURE_SCALE = 3;

async function savePicture(shown) {
  const { canvas, chart, named = [], places } = shown;
  const { width, height } = canvas.getBoundingClientRect();
  const copy = filled(canvas.cloneNode(true), { y: 28, width, height }, []);
  const entry = (look, i) =>
    svg("g", { transform: `translate(8 ${height + 38 + 17 * i})` }, swatch(look), svg("text", { x: 40, y: 8 }, look.name));
  const size = { width: width + 8, height: height + 38 + 17 * named.length };
  const title = svg("text", { class: "title", x: 8, y: 19 }, chart.title);
  const whole = svg("svg", size, svg("style", {}, PICTURE_STYLE), title, copy, ...named.map(entry));
  const image = new Image();
  image.src = `data:image/svg+xml,${encodeURIComponent(new XMLSerializer().serializeToString(whole))}`;
  await image.decode();
  const sheet = html("canvas", { width: PICTURE_SCALE * size.width, height: PICTURE_SCALE * size.height });
  const pen = sheet.getContext("2d");
  pen.fillStyle = "white";
  pen.fillRect(0, 0, sheet.width, sheet.height);
  pen.drawImage(image, 0, 0, sheet.width, sheet.height);
  pen.setTransform(PICTURE_SCALE, 0, 0, PICTURE_SCALE, 0, 28 * PICTURE_SCALE);
  places?.forEach((_, unit) => shown.paintUnit(pen, unit));
  const name = chart.title.toLowerCase().match(/[a-z0-9]+/g).join("_");
  html("a", { download: `${name}.png`, href: sheet.toDataURL() }).click();
}

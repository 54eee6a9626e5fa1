// Shows the frame of a scene that its controls point to. Every frame is here already, packed by
// lifetimes_core/plots/live/scene.py, so a drag asks nothing of the server.

// Makes each thing in the pool once, so that a chart can tell by identity what has not changed.
function unpacker(pool) {
  const once = (make) => {
    const made = new Map();
    return (place) => made.get(place) ?? made.set(place, make(pool[place])).get(place);
  };
  const mark = once(([look, x, y, upto, ...stretch]) => ({ look: pool[look], x: pool[x], y: pool[y], upto, stretch }));
  const chart = once((item) => {
    if (!Array.isArray(item)) return item;
    const [title, x, y, ...marks] = item;
    return { title: pool[title], x: pool[x], y: pool[y], marks: marks.map(mark) };
  });
  return ([charts, sentences]) => ({ charts: charts.map(chart), text: sentences.map((s) => pool[s]).join(" ") });
}

class LiveTable {
  element = html("figure", { class: "table" });

  draw({ title, headings, rows, marks_last }) {
    const row = (tag, cells) => html("tr", {}, ...cells.map((cell) => html(tag, {}, cell)));
    const body = html("tbody", { class: marks_last ? "growing" : "" }, ...rows.map((cells) => row("td", cells)));
    const table = html("table", {}, html("thead", {}, row("th", headings)), body);
    this.element.replaceChildren(html("figcaption", {}, html("b", {}, title)), table);
  }
}

class LiveScene {
  constructor(root, name, packed) {
    const { controls, frames, pool } = JSON.parse(packed);
    Object.assign(this, { root, name, packed, frames, frameOf: unpacker(pool) });
    // The window outlives a visit to another page, and so the sliders keep their places.
    const kept = (window.liveStops ??= {})[name] ?? controls.map(({ start }) => start);
    this.sizes = controls.map(({ stops }) => stops.length);
    this.controls = controls.map((c, i) => new (c.words ? LiveChoice : LiveSlider)(c, kept[i], () => this.draw()));
    this.charts = frames[0][0].map((place) => (pool[place].rows ? new LiveTable() : new LiveChart()));
    this.sentence = html("p", { class: "sentence" });
    root.replaceChildren(
      html("div", { class: "controls" }, ...this.controls.map(({ element }) => element)),
      html("div", { class: "charts", "data-count": this.charts.length }, ...this.charts.map(({ element }) => element)),
      this.sentence,
    );
    root.classList.toggle("still", !controls.length);
    // A sentence that loses a line must not make the page below it jump.
    new ResizeObserver(([{ contentRect: { width, height } }]) => {
      this.sentence.style.minHeight = width === this.width ? `${height}px` : "";
      this.width = width;
    }).observe(this.sentence);
    this.draw();
  }

  draw() {
    const stops = (window.liveStops[this.name] = this.controls.map(({ index }) => index));
    const { charts, text } = this.frameOf(this.frames[stops.reduce((at, stop, i) => at * this.sizes[i] + stop, 0)]);
    this.charts.forEach((chart, i) => chart.draw(charts[i]));
    this.sentence.setAttribute("aria-live", this.controls.some(({ playing }) => playing) ? "off" : "polite");
    this.sentence.replaceChildren(...(text ? withBold(text) : []));
  }
}

export default function mount({ data, parentElement }) {
  const root = parentElement.querySelector(".live");
  root.classList.toggle("projector", Boolean(data.projected));
  if (root.scene?.packed !== data.packed) root.scene = new LiveScene(root, data.name, data.packed);
}

// The drawing, the curves that follow it, and its population. Python hears of it after each change.

const UNITS = 1000;
const GREY = "#8A8F98";
// The pause after a change before Python is told, so that a run of strokes costs it one search.
const PAUSE_MS = 400;
const TTT_AXES = { x: { title: "Share failed", high: 1 }, y: { title: "Scaled time on test", high: 1 } };
const DIAGONAL = { look: { kind: "path", color: GREY, width: 1, dash: "dot" }, x: [0, 1], y: [0, 1] };
const SURVIVAL_AXIS = { title: "Share surviving", high: 1, percent: true };
const DENSITY_AXES = [0.1, 0.2, 0.4, 0.8].map((high) => ({ title: "Share of all, per year", high, percent: true }));
const CUMULATIVE_AXES = [1, 2, 4, 8].map((high) => ({ title: "Area under the hazard", high }));

const same = (one, other) => one.join() === other.join();
// The small charts have no pixels for every point.
const halved = (values) => values.filter((_, i) => i % 2 === 0);

class Board {
  constructor(root, { levels, link, settings }) {
    Object.assign(this, settings, { root, levels, history: [] });
    const find = (selector) => root.querySelector(selector);
    this.hazard = new LiveChart({ readable: false });
    this.crowd = new LiveChart();
    this.followers = Array.from({ length: 4 }, () => new LiveChart());
    this.pen = new Pen(this.hazard, this);
    this.headline = html("strong", { class: "headline", "aria-live": "polite" });
    this.hazard.title.replaceWith(this.headline);
    this.sentence = find(".sentence");

    const count = (levels.length - 1) * STEPS_BETWEEN_HEIGHTS;
    const stops = Array.from({ length: count + 1 }, (_, i) => ((i * this.lastAge) / count).toFixed(2));
    const start = window.drawnAge ?? 0.3 * count;
    this.clock = new LiveSlider({ label: "Age (years)", stops, seconds: 10 }, start, () => this.draw());
    find(".sheet").prepend(this.hazard.element);
    find(".population").prepend(this.crowd.element, this.clock.element);
    find(".charts").append(...this.followers.map(({ element }) => element));

    this.startButtons = this.starts.map(({ pattern, levels }) => {
      const { colour, exact } = this.names[pattern];
      const button = html("button", { style: `--shape: ${colour}` }, exact);
      button.onclick = () => this.replace(levels);
      return button;
    });
    find(".starts").append(...this.startButtons);
    find(".smooth").onclick = () => this.replace(smoothed(this.levels));
    this.undoButton = find(".undo");
    this.undoButton.onclick = () => this.undo();
    root.onkeydown = (event) => {
      if (event.key === "z" && (event.ctrlKey || event.metaKey)) this.undo();
    };
    // The next click may be on something that uses the drawing.
    root.onpointerleave = () => this.flush();
    root.addEventListener("focusout", () => this.flush());
    this.change(levels);
    // Python may not have heard of the last stroke before the visitor left the page.
    const left = window.lastDrawing;
    this.link = link;
    if (left?.link === link && !same(left.levels, levels)) this.replace(left.levels);
  }

  // Python's levels are those last sent, unless it has followed a link since.
  receive({ levels, link }, send) {
    this.send = send;
    if (link === this.link) return;
    this.link = link;
    this.replace(levels);
  }

  begin() {
    clearTimeout(this.waiting);
    this.before ??= this.levels;
  }

  change(levels) {
    this.levels = levels.map((level) => clamp(Math.round(level), this.lowest, this.highest));
    this.curves = curvesOf(this.levels.map((level) => level / this.steps), this.lastAge);
    this.draw();
  }

  end() {
    if (!this.before) return;
    if (!same(this.before, this.levels)) this.history.push(this.before);
    this.before = null;
    this.report();
  }

  replace(levels) {
    this.begin();
    this.change(levels);
    this.end();
  }

  undo() {
    if (!this.history.length || this.before) return;
    this.change(this.history.pop());
    this.report();
  }

  report() {
    clearTimeout(this.waiting);
    this.unsent = window.lastDrawing = { levels: this.levels, link: this.link };
    this.waiting = setTimeout(() => this.flush(), PAUSE_MS);
    this.draw();
  }

  flush() {
    if (!this.unsent || this.before || !this.root.isConnected) return;
    this.send("drawn", { levels: this.unsent.levels, at: Date.now() });
    this.unsent = null;
  }

  // The lowest axis that holds the curve. Under the hand it only grows, so that it does not flicker.
  axisFor(choices, values, chart) {
    const needed = Math.max(...values, this.before ? (chart.chart?.y.high ?? 0) : 0);
    return choices.find(({ high }) => high >= needed) ?? choices.at(-1);
  }

  draw() {
    const { levels, curves, ageAxis } = this;
    const now = (window.drawnAge = this.clock.index);
    const pattern = patternOf(levels, this.shake);
    const { colour: color, exact, rough } = this.names[pattern];
    const headline = pattern === patternOf(levels, 1) ? exact : rough;
    if (this.headline.textContent !== headline) this.headline.textContent = headline;
    if (color !== this.color) this.root.style.setProperty("--shape", (this.color = color));
    this.undoButton.disabled = !this.history.length;
    this.startButtons.forEach((button, i) => button.setAttribute("aria-pressed", same(levels, this.starts[i].levels)));

    const line = (x, y, width = 3) => ({ look: { kind: "curve", color, width }, x, y });
    const dot = (x, y) => ({ look: { kind: "dots", color, width: 10 }, x: [x[now]], y: [y[now]] });
    const rule = { look: { kind: "rule", color: GREY, width: 1 }, x: [curves.age[now]], y: [0] };
    const overAge = (title, y, values) => ({ title, x: ageAxis, y, marks: [rule, line(halved(curves.age), halved(values)), dot(curves.age, values)] });
    // The shaded area is the cumulative hazard at the population's age.
    const area = {
      look: { kind: "fill", color, width: 0.16 },
      x: [0, ...curves.age.slice(0, now + 1), curves.age[now]],
      y: [0, ...curves.hazard.slice(0, now + 1), 0],
    };
    this.hazard.draw({ title: "Your hazard", x: ageAxis, y: this.hazardAxis, marks: [area, rule, line(curves.age, curves.hazard, 4)] });
    this.pen.draw();
    const [survival, density, cumulative, ttt] = this.followers;
    survival.draw(overAge("Survival", SURVIVAL_AXIS, curves.sf));
    density.draw(overAge("Density", this.axisFor(DENSITY_AXES, curves.pdf, density), curves.pdf));
    cumulative.draw(overAge("Cumulative hazard", this.axisFor(CUMULATIVE_AXES, curves.cumhazard, cumulative), curves.cumhazard));
    ttt.draw({ title: "TTT curve", ...TTT_AXES, marks: [DIAGONAL, line(curves.failed, curves.ttt), dot(curves.failed, curves.ttt)] });
    this.drawPopulation(now);
  }

  drawPopulation(now) {
    const { age, cumhazard, mean } = this.curves;
    const quarter = Math.round(0.25 / age[1]);
    const later = Math.min(now + quarter, age.length - 1);
    const beyond = ((now + quarter - later) * age[1] * this.levels.at(-1)) / this.steps;
    const [working, after] = [cumhazard[now], cumhazard[later] + beyond].map((total) => Math.round(UNITS * Math.exp(-total)));
    const [title, failing] = [`${plainNumber(UNITS)} units with this hazard`, working - after];
    this.crowd.draw({ title, size: UNITS, failed: UNITS - working, failing, failing_name: "About to fail", color: this.names.I.colour });
    const left = working
      ? `**${plainNumber(working)}** still work${working === 1 ? "s" : ""}, and **${failing}** will fail in the next 3 months.`
      : "None is left.";
    this.sentence.replaceChildren(...withBold(`${left}\nThe mean life is **${mean.toFixed(1)}** years.`));
  }
}

export default function mount({ data, parentElement, setStateValue }) {
  const root = parentElement.querySelector(".board");
  root.classList.toggle("projector", Boolean(data.projected));
  (root.board ??= new Board(root, data)).receive(data, setStateValue);
}

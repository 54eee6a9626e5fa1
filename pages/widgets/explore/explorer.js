// Ties the sliders, charts and map together. Python joins the explorer's scripts into one module.
//
// `data` is Python's last exact answer, and `values` is where the sliders are now. While the two
// differ, the picture comes from a sweep.

const sameExcept = (one, other, name) =>
  Object.keys(one).every((key) => key === name || one[key] === other[key]);

// Rebuilding buttons would drop the keyboard's focus, so they are kept while their labels hold.
function rebuilt(parent, items, build) {
  const key = JSON.stringify(items.map(({ label }) => label));
  if (parent.dataset.key !== key) parent.replaceChildren(...items.map(build));
  parent.dataset.key = key;
  return [...parent.children];
}

function offer(select, options, chosen) {
  rebuilt(select, options, ({ label }) => new Option(label)).forEach((option, i) => (option.value = options[i].value));
  select.value = chosen;
}

class Explorer {
  constructor(root) {
    this.root = root;
    this.asked = 0;
    this.unanswered = [];
    this.find = (selector) => root.querySelector(selector);
    const figures = [...root.querySelectorAll("[data-curve]")];
    const asking = (action) => (detail) => this.request(action, { detail });
    this.charts = figures.map((figure) => new Chart(figure, (share) => this.point(share), asking("point")));
    this.map = new ShapeMap(
      this.find(".map"),
      (values) => this.request("jump", { values }),
      asking("pair"),
    );
    this.find(".pin").onclick = () => this.request("pin");
    root.querySelectorAll(".refit").forEach((button) => (button.onclick = () => this.request("refit")));
    this.find(".fan").onchange = ({ target }) => this.request("fan", { detail: target.value });
    this.find(".axes div").onclick = () => (this.find(".axes").open = false);
    this.showTime = entryBox(this.find(".at-time label input"), asking("time"));
    this.showSpan = entryBox(this.find(".at-time tfoot input"), asking("span"));
    this.find(".at-time button").onclick = () => this.request("time", { detail: "" });
    this.logButtons = [...root.querySelectorAll(".log")];
    this.logButtons.forEach((button, axis) => {
      button.onclick = () => {
        this.logs = this.logs.map((log, i) => (i === axis ? !log : log));
        this.request("logs", { detail: this.logs });
      };
    });
    this.showShare = entryBox(this.find(".quantile input"), (text) => {
      const percent = parsed(text.replace("%", ""));
      this.request("quantile", { detail: Number((percent / 100).toPrecision(12)) || 0 });
    });
    const resized = new ResizeObserver(() => this.data && this.layOutPicture());
    figures.forEach((figure) => resized.observe(figure.querySelector("svg")));
  }

  receive({ exact, ...reply }, send) {
    this.send = send;
    const data = { ...JSON.parse(exact), ...reply };
    const newModel = data.model !== this.data?.model;
    this.asked = Math.max(this.asked, data.answered);
    this.unanswered = this.unanswered.filter(({ number, model }) => number > data.answered && model === data.model);
    // An answer to an earlier request must not pull a slider back.
    const current = newModel || (!this.unanswered.length && !this.sliding);
    this.data = data;
    if (newModel) {
      this.sliders = data.sliders.map((slider) => new Slider(slider, this));
      this.find(".sliders").replaceChildren(...this.sliders.map(({ element }) => element));
    }
    if (current) {
      Object.assign(this, { values: { ...data.values }, logs: data.logs, frame: data.frame, sliding: null });
      this.layOutChoices();
    }
    this.layOutControls();
    this.layOutPicture();
    this.root.dataset.answered = data.answered;
  }

  fed(kind) {
    if (kind === "shapes") this.layOutPresets();
    if (kind === "map") this.map.layOut(this.data, window.explorerFeed?.map);
    this.draw();
  }

  request(action, { values = {}, detail = null } = {}) {
    const wanted = { ...this.values, ...values };
    if (Object.values(wanted).every(Number.isFinite)) this.values = wanted;
    this.sliding = null;
    // Streamlit keeps only the last of the messages that wait for a run, so each repeats the others.
    this.unanswered.push({ number: ++this.asked, model: this.data.model, action, values: wanted, detail });
    this.send("requests", { all: [...this.unanswered] });
    this.draw();
  }

  slide(name, value) {
    this.sliding = name;
    this.values[name] = value;
    this.draw();
  }

  release() {
    if (this.sliding) this.request("slide");
  }

  layOutChoices() {
    const { sliders, fan, quantile, at } = this.data;
    const fans = sliders.map(({ name, symbol }) => ({ value: name, label: `Fan: the effect of ${symbol}` }));
    offer(this.find(".fan"), [{ value: "", label: fan ? "No fan" : "Fan of curves" }, ...fans], fan ?? "");
    this.find(".fan").hidden = !fans.length;
    this.showShare(quantile);
    this.showTime(at?.time ?? "");
    this.showSpan(at?.span ?? "");
    this.find(".at-time").classList.toggle("asked", Boolean(at));
    const row = ({ name, meaning, value, reason }) =>
      html("tr", { title: reason }, html("th", {}, meaning ? html("b", {}, name) : name, meaning), html("td", {}, value));
    this.find(".at-time tbody").replaceChildren(...(at?.rows.slice(0, -1).map(row) ?? []));
    this.find(".at-time tfoot td").textContent = at?.rows.at(-1).value ?? "";
  }

  layOutControls() {
    const { data } = this;
    this.sliders.forEach((slider, i) => slider.layOut(data.sliders[i]));
    this.find(".refusal").textContent = data.refusal;
    this.layOutPresets();
    this.logButtons.forEach((button, axis) => button.setAttribute("aria-pressed", data.logs[axis]));
    const pins = data.compared.filter(({ pinned }) => pinned);
    this.find(".legend").replaceChildren(...pins.map((pin, i) => this.legendEntry(pin, i)));
    this.find(".about").textContent = data.about;
    this.layOutProjector();
    this.layOutNumbers();
  }

  layOutPresets() {
    const { model, cases } = this.data;
    const shapes = window.explorerFeed?.shapes?.model === model ? window.explorerFeed.shapes.presets : [];
    for (const [group, presets] of [[".shapes", shapes], [".cases", cases]]) {
      this.find(group).hidden = !presets.length;
      const build = ({ label, colour }) => html("button", colour ? { style: `--shape: ${colour}` } : {}, label);
      rebuilt(this.find(`${group} div`), presets, build).forEach((button, i) => {
        button.onclick = () => this.request("preset", { values: presets[i].values, detail: presets[i].closeUp });
      });
    }
  }

  layOutProjector() {
    const { curves, projected } = this.data;
    this.root.classList.toggle("projector", Boolean(projected));
    for (const figure of this.root.querySelectorAll("[data-curve]")) {
      figure.hidden = Boolean(projected) && figure.dataset.curve !== projected;
    }
    const choices = Object.entries(curves).map(([curve, [label]]) => ({ curve, label }));
    rebuilt(this.find(".curves"), choices, ({ label }) => html("button", {}, label)).forEach((button, i) => {
      button.setAttribute("aria-pressed", choices[i].curve === projected);
      button.onclick = () => this.request("project", { detail: choices[i].curve });
    });
  }

  layOutNumbers() {
    const { data } = this;
    // The quantile's cell stays, so that its box keeps the keyboard's focus.
    this.root.querySelectorAll(".numbers > :not(.quantile)").forEach((cell) => cell.remove());
    this.find(".numbers").prepend(
      ...data.numbers.slice(0, -1).map(({ name, value, meaning, reason }) =>
        html("div", { title: reason || meaning }, html("dt", {}, name), html("dd", {}, value)),
      ),
    );
    const reasons = new Set(data.numbers.map(({ reason }) => reason).filter(Boolean));
    const affected = (reason) => data.numbers.filter((n) => n.reason === reason).map((n) => n.name);
    this.find(".reasons").textContent = [...reasons]
      .map((reason) => `${affected(reason).join(", ")}. ${reason}`)
      .join(" ");
  }

  legendEntry(pin, index) {
    const remove = html("button", { "aria-label": `Unpin ${pin.label}`, title: "Unpin" }, "×");
    remove.onclick = () => this.request("unpin", { detail: index });
    return html("span", {}, svg("svg", {}, comparedLine(pin, "M0 4H34")), `Pinned: ${pin.label}`, remove);
  }

  layOutPicture() {
    // The map goes first: whether it is there decides the hazard chart's width.
    this.map.layOut(this.data, window.explorerFeed?.map);
    this.charts.forEach((chart) => chart.layOut(this.data));
    this.draw();
  }

  // The sweep of "frames" or "numbers" that holds when only this slider has moved, if it is here.
  sweep(kind, name) {
    const sweeps = window.explorerFeed?.[kind];
    const valid = sweeps?.setting === this.data.setting && sameExcept(this.values, sweeps.values, name);
    return valid ? sweeps.stops[name] : undefined;
  }

  swept(kind) {
    const at = ({ name, stops }) => this.sweep(kind, name)?.[stops.indexOf(this.values[name])];
    return this.sliders.map(at).find(Boolean);
  }

  draw() {
    const { data, values } = this;
    const exact = sameExcept(values, data.values);
    this.frame = exact ? data.frame : (this.swept("frames") ?? this.frame);
    const numbers = exact ? data.numbers.map(({ value }) => value) : this.swept("numbers");
    if (numbers) this.root.querySelectorAll("dd").forEach((cell, i) => (cell.textContent = numbers[i]));
    const { lines, turns, colour, headline, caption } = this.frame;
    this.lines = unpacked(lines);
    this.root.style.setProperty("--shape", colour);
    this.root.classList.toggle("moving", !exact);
    this.root.classList.toggle("numbers-stale", !numbers);
    this.root.classList.toggle("fan-stale", !sameExcept(values, data.values, data.fan));
    this.root.dataset.ready = exact && this.sliders.every(({ name }) => this.sweep("numbers", name));
    const fanned = data.sliders.find(({ name }) => name === data.fan);
    const fanLabel = fanned && `${fanned.symbol} = ${written(Number(values[data.fan].toPrecision(4)))}`;
    this.charts.forEach((chart) => chart.draw(this.lines, turns, fanLabel));
    this.sliders.forEach((slider) => slider.show(values[slider.name]));
    this.map.show(values);
    this.find(".headline").textContent = headline;
    this.find(".caption span").textContent = caption;
    this.find(".caption .refit").hidden = data.framed;
    this.point(null);
  }

  // The charts are read under the pointer, or else at the chosen time.
  point(share) {
    const { readings } = this.frame;
    let at = readings && this.data.at;
    if (readings && share !== null) {
      const index = nearest(this.lines.time, share);
      const picked = (rows) => Object.fromEntries(LINES.map((name) => [name, rows[name][index]]));
      at = { places: picked(this.lines), readings: picked(readings) };
    }
    this.charts.forEach((chart) => chart.point(at));
  }
}

export default function ({ data, parentElement, setTriggerValue }) {
  const root = parentElement.querySelector(".explorer");
  const explorer = (root.explorer ??= new Explorer(root));
  explorer.receive(data, setTriggerValue);
  explorer.onFeed ??= ({ detail }) => explorer.fed(detail);
  window.addEventListener("explorer-feed", explorer.onFeed);
  return () => window.removeEventListener("explorer-feed", explorer.onFeed);
}

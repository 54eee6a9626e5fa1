// One parameter: a slider over Python's round values, a box for an exact one, and its fan button.

function written(value) {
  const short = Number(value.toPrecision(6));
  const plain = short === 0 || (Math.abs(short) >= 1e-4 && Math.abs(short) < 1e7);
  return plain ? String(short) : short.toExponential().replace("e+", "e");
}

// A comma may be a decimal mark or group thousands, so that is left for Python to refuse.
function parsed(text) {
  const number = Number(text.replace("−", "-"));
  return text.trim() && Number.isFinite(number) ? number : text;
}

class Slider {
  constructor({ name, symbol, meaning }, explorer) {
    this.name = name;
    this.range = html("input", { type: "range", min: 0, step: 1, "aria-label": symbol });
    this.entry = html("input", { type: "text", "aria-label": `Exact value of ${symbol}` });
    const about = { title: `Show the effect of ${symbol} as a fan of curves`, "aria-label": `Fan of ${symbol}` };
    this.fan = html("button", about, "Fan");
    const parts = [html("b", {}, symbol), this.entry, this.fan, this.range, html("p", {}, meaning)];
    this.element = html("div", { class: "slider" }, ...parts);

    // A held arrow key fires a change at every repeat; the release is what counts.
    let keyHeld = false;
    this.range.oninput = () => explorer.slide(name, this.stops[this.range.value]);
    this.range.onchange = () => keyHeld || explorer.release();
    this.range.onkeydown = () => (keyHeld = true);
    this.range.onkeyup = this.range.onblur = this.range.onpointerup = () => {
      keyHeld = false;
      explorer.release();
    };
    this.entry.oninput = () => (this.typing = true);
    this.entry.onblur = () => (this.typing = false);
    this.entry.onchange = () => {
      this.typing = false;
      explorer.request("jump", { values: { [name]: parsed(this.entry.value) } });
    };
    this.fan.onclick = () => explorer.request("fan", { detail: this.fanned ? null : name });
  }

  layOut({ stops }, fanned) {
    Object.assign(this, { stops, fanned });
    this.range.max = stops.length - 1;
    this.fan.setAttribute("aria-pressed", fanned);
  }

  show(value) {
    this.range.value = Math.round(indexAmong(this.stops, value));
    this.range.setAttribute("aria-valuetext", written(value));
    if (!this.typing) this.entry.value = written(value);
  }
}

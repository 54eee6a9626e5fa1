// One parameter: a slider over Python's round values, and a box for an exact one.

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

// A box keeps what is being typed in it until that is sent.
function entryBox(input, send) {
  let typing = false;
  input.oninput = () => (typing = true);
  input.onblur = () => (typing = false);
  input.onchange = () => {
    typing = false;
    send(input.value);
  };
  return (text) => typing || (input.value = text);
}

class Slider {
  constructor({ name, symbol, meaning }, explorer) {
    this.name = name;
    this.range = html("input", { type: "range", min: 0, step: 1, "aria-label": symbol });
    this.entry = html("input", { type: "text", "aria-label": `Exact value of ${symbol}` });
    const parts = [html("b", {}, symbol), this.entry, this.range, html("p", {}, meaning)];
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
    this.showEntry = entryBox(this.entry, (text) => explorer.request("jump", { values: { [name]: parsed(text) } }));
  }

  layOut({ stops }) {
    this.stops = stops;
    this.range.max = stops.length - 1;
  }

  show(value) {
    this.range.value = Math.round(indexAmong(this.stops, value));
    this.range.setAttribute("aria-valuetext", written(value));
    this.showEntry(written(value));
  }
}

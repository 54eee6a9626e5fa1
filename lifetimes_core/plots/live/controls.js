// A slider that reports while it moves, with Play where it stands for time; and a row of choices.

const reducedMotion = matchMedia("(prefers-reduced-motion: reduce)");
const STEPS_WITHOUT_MOTION = 10;

// Text in which **stars** make words bold, as elements.
const withBold = (text) => text.split("**").map((part, i) => (i % 2 ? html("b", {}, part) : part));

class LiveSlider {
  constructor({ label, stops, seconds }, index, onMove) {
    Object.assign(this, { stops, seconds, onMove, last: stops.length - 1 });
    this.range = html("input", { type: "range", min: 0, max: this.last, step: 1, "aria-label": label });
    this.shown = html("b");
    this.button = html("button", { class: "play" });
    this.button.hidden = !seconds;
    const caption = html("span", {}, `${label} `, this.shown);
    this.element = html("div", { class: "control" }, this.button, caption, this.range);
    this.range.oninput = () => {
      const index = Number(this.range.value);
      this.pause();
      this.moveTo(index);
    };
    this.button.onclick = () => (this.playing ? this.pause() : this.play());
    this.show(index);
  }

  show(index) {
    this.index = this.range.value = index;
    this.shown.textContent = this.stops[index];
    this.range.setAttribute("aria-valuetext", this.stops[index]);
    const verb = reducedMotion.matches ? "Step" : this.playing ? "Pause" : "Play";
    if (this.button.textContent !== verb) this.button.textContent = this.button.dataset.verb = verb;
  }

  moveTo(index) {
    this.show(index);
    this.onMove();
  }

  // For those who have asked for less motion, a press is one jump and nothing runs on.
  play() {
    const from = this.index === this.last ? 0 : this.index;
    if (reducedMotion.matches) {
      const stride = Math.ceil(this.last / STEPS_WITHOUT_MOTION);
      return this.moveTo(this.index === this.last ? 0 : Math.min(from + stride, this.last));
    }
    const began = performance.now();
    const advance = () => {
      const index = Math.min(from + Math.floor(((performance.now() - began) / 1000 / this.seconds) * this.last), this.last);
      const goesOn = index < this.last && this.element.isConnected && !reducedMotion.matches;
      this.playing = goesOn && requestAnimationFrame(advance);
      if (index !== this.index || !goesOn) this.moveTo(index);
    };
    advance();
    this.show(this.index);
  }

  pause() {
    cancelAnimationFrame(this.playing);
    this.playing = false;
    this.show(this.index);
  }
}

class LiveChoice {
  constructor({ label, stops }, index, onMove) {
    const choose = (chosen) => {
      this.index = chosen;
      buttons.forEach((button, i) => button.setAttribute("aria-pressed", i === chosen));
    };
    const buttons = stops.map((stop, i) => {
      const button = html("button", {}, stop);
      button.onclick = () => (choose(i), onMove());
      return button;
    });
    const group = { class: "choice", role: "group", "aria-label": label };
    this.element = html("div", group, html("span", {}, label), html("div", {}, ...buttons));
    choose(index);
  }
}

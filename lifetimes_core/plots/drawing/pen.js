// Turns a mouse, a finger or keys into changes to the heights. Places are [point, level], where
// `point` counts the heights from 0 and may lie between two.

const PULL_REACH = 4;
// A stroke that ends within this many points of the chart's side is carried on to it.
const EDGE_REACH = 1.5;

// One height moves, and its neighbours follow less and less.
const pulled = (levels, point, change, reach = PULL_REACH) =>
  levels.map((level, i) => level + change * Math.cos((Math.PI / 2) * Math.min(Math.abs(i - point) / reach, 1)) ** 2);

// Every height that the stroke passes takes its level, the last pass winning.
function sketched(levels, stroke) {
  const [result, last] = [[...levels], levels.length - 1];
  const finish = ([point, level], other) => {
    result[Math.round(point)] = level;
    if (point < EDGE_REACH && point < other) result.fill(level, 0, Math.round(point));
    if (point > last - EDGE_REACH && point > other) result.fill(level, Math.round(point));
  };
  finish(stroke[0], stroke.at(-1)[0]);
  stroke.slice(1).forEach(([to, level], i) => {
    const [from, before] = stroke[i];
    for (let point = Math.ceil(Math.min(from, to)); point <= Math.max(from, to); point++) {
      result[point] = from === to ? level : before + ((level - before) * (point - from)) / (to - from);
    }
  });
  // The height just ahead comes to meet the pen. One that it has passed keeps its exact level.
  const points = stroke.map(([point]) => point);
  const end = stroke.at(-1)[0];
  const [passed, kept] = [Math.round(end), result[Math.round(end)]];
  finish(stroke.at(-1), stroke[0][0]);
  if (passed > Math.min(...points) && passed < Math.max(...points)) result[passed] = kept;
  return result;
}

function smoothed(levels) {
  const last = levels.length - 1;
  return levels.map((level, i) => (i === 0 || i === last ? level : (levels[i - 1] + 2 * level + levels[i + 1]) / 4));
}

class Pen {
  // `board` has the levels, and is told when a change begins, goes on and ends.
  constructor(chart, board) {
    Object.assign(this, { chart, board, point: 10, hovered: null });
    const { canvas } = chart;
    const role = { role: "slider", tabindex: 0, "aria-orientation": "vertical", "aria-describedby": "keys" };
    filled(canvas, role, []);
    this.layer = svg("g", { class: "handles" });
    chart.onLayOut = () => (canvas.append(this.layer), this.draw());
    canvas.onpointerdown = (event) => this.press(event);
    canvas.onpointermove = (event) => this.move(event);
    canvas.onpointerup = canvas.onpointercancel = (event) => this.lift(event);
    canvas.onpointerleave = () => ((this.hovered = null), this.draw());
    canvas.onkeydown = (event) => this.key(event);
    canvas.onkeyup = canvas.onblur = () => this.stroke || (this.board.end(), this.draw());
    canvas.onfocus = () => this.draw();
  }

  placeOf(event) {
    const [across, up] = this.chart.plot.shareAt(event);
    return [clamp(across, 0, 1) * (this.board.levels.length - 1), up * this.board.highest];
  }

  pixelsOf([point, level]) {
    const { plot } = this.chart;
    return [plot.x(point / (this.board.levels.length - 1)), plot.y(clamp(level / this.board.highest, 0, 1))];
  }

  handleUnder(event) {
    const [place, { levels }] = [this.placeOf(event), this.board];
    const point = Math.round(place[0]);
    const [[x, y], [hx, hy]] = [this.pixelsOf(place), this.pixelsOf([point, levels[point]])];
    return Math.hypot(x - hx, y - hy) < (event.pointerType === "touch" ? 24 : 14) ? point : null;
  }

  press(event) {
    if (this.stroke || event.button !== 0) return;
    this.chart.canvas.setPointerCapture(event.pointerId);
    Object.assign(this, { pointer: event.pointerId, held: this.handleUnder(event), before: this.board.levels });
    this.stroke = [this.placeOf(event)];
    this.board.begin();
    this.move(event);
  }

  move(event) {
    if (!this.stroke) {
      this.hovered = this.handleUnder(event);
      return this.draw();
    }
    if (event.pointerId !== this.pointer) return;
    const { stroke } = this;
    stroke.push(this.placeOf(event));
    const [start, now] = [stroke[0], stroke.at(-1)];
    // A hand that sets off sideways from a dot meant to sketch, and a pull may drift a little.
    const [[x0, y0], [x, y]] = [this.pixelsOf(start), this.pixelsOf(now)];
    if (Math.abs(x - x0) > Math.min(Math.max(20, 0.6 * Math.abs(y - y0)), 45)) this.held = null;
    this.point = this.held ?? Math.round(now[0]);
    this.hovered = this.held;
    if (this.held === null) return this.board.change(sketched(this.before, stroke));
    const change = clamp(now[1] - start[1], -this.before[this.held], this.board.highest - this.before[this.held]);
    this.board.change(pulled(this.before, this.held, change, event.shiftKey ? 1 : PULL_REACH));
  }

  lift(event) {
    if (!this.stroke || event.pointerId !== this.pointer) return;
    this.stroke = this.hovered = null;
    this.board.end();
    this.draw();
  }

  key(event) {
    const { levels, highest, lowest } = this.board;
    const last = levels.length - 1;
    const point = { ArrowLeft: this.point - 1, ArrowRight: this.point + 1, Home: 0, End: last }[event.key];
    const change = { ArrowUp: 10, ArrowDown: -10, PageUp: 100, PageDown: -100 }[event.key];
    if ((point ?? change) === undefined || event.altKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    this.keyed = true;
    if (point !== undefined) {
      this.point = clamp(point, 0, last);
      return this.draw();
    }
    this.board.begin();
    const possible = clamp(change, lowest - levels[this.point], highest - levels[this.point]);
    this.board.change(pulled(levels, this.point, possible, event.shiftKey ? 1 : PULL_REACH));
  }

  draw() {
    const { chart, board, stroke } = this;
    const { canvas } = chart;
    const reading = (point) => [(point * board.lastAge) / (board.levels.length - 1), board.levels[point] / board.steps];
    const [age, height] = reading(this.point);
    const spoken = { "aria-valuenow": height, "aria-valuetext": `${height} a year at age ${age}` };
    filled(canvas, { "aria-valuemin": 0, "aria-valuemax": board.highest / board.steps, ...spoken }, []);
    canvas.classList.toggle("over-handle", this.hovered !== null);
    this.keyed = !stroke && canvas.matches(":focus") && (this.keyed || canvas.matches(":focus-visible"));
    board.root.classList.toggle("keyed", this.keyed);
    const active = this.hovered ?? (this.keyed ? this.point : null);
    const size = clamp(chart.plot.width / 130, 3, 5);
    const dot = (level, point) => {
      const [cx, cy] = this.pixelsOf([point, level]);
      return svg("circle", { cx, cy, r: point === active ? size + 3 : size, class: point === active ? "active" : "" });
    };
    this.layer.replaceChildren(...board.levels.map(dot));
    if (stroke && this.held === null) {
      this.layer.prepend(svg("path", { class: "trail", d: `M${stroke.map((p) => this.pixelsOf(p).map(pixel)).join("L")}` }));
    }
    if (active !== null) {
      const [[x, y], [at, rate]] = [this.pixelsOf([active, board.levels[active]]), reading(active)];
      const text = `${rate.toFixed(2)} at age ${at}`;
      const half = textWidth(text) / 2 + 6;
      const place = { x: clamp(x, chart.plot.x(0) + half, chart.plot.x(1) - half), y: y > 44 ? y - 18 : y + 28 };
      this.layer.append(svg("text", { class: "mark", "text-anchor": "middle", ...place }, text));
    }
  }
}

// The drawn distribution, computed here so that it can follow the hand. The tests hold it to
// lifetimes_core/distributions/drawn.py, and `patternOf` to `Sketch.legs`.

const STEPS_BETWEEN_HEIGHTS = 10;

// PCHIP's slopes, per step between heights: level at every turn, so the curve never overshoots.
function slopesOf(heights) {
  const rises = heights.slice(1).map((height, i) => height - heights[i]);
  const atEnd = (near, far) => {
    const slope = (3 * near - far) / 2;
    if (Math.sign(slope) !== Math.sign(near)) return 0;
    return Math.sign(near) !== Math.sign(far) && Math.abs(slope) > 3 * Math.abs(near) ? 3 * near : slope;
  };
  const inner = rises.slice(1).map((rise, i) => (rise * rises[i] > 0 ? (2 * rise * rises[i]) / (rise + rises[i]) : 0));
  return [atEnd(rises[0], rises[1]), ...inner, atEnd(rises.at(-1), rises.at(-2))];
}

function curvesOf(heights, lastAge) {
  const [slopes, width] = [slopesOf(heights), lastAge / (heights.length - 1)];
  const [age, hazard, cumhazard] = [[0], [heights[0]], [0]];
  for (let i = 0; i + 1 < heights.length; i++) {
    const [a, b, rise] = [heights[i], slopes[i], heights[i + 1] - heights[i]];
    const [c, d] = [3 * rise - 2 * b - slopes[i + 1], b + slopes[i + 1] - 2 * rise];
    const before = cumhazard.at(-1);
    for (let step = 1; step <= STEPS_BETWEEN_HEIGHTS; step++) {
      const s = step / STEPS_BETWEEN_HEIGHTS;
      age.push(width * (i + s));
      hazard.push(a + s * (b + s * (c + s * d)));
      cumhazard.push(before + width * s * (a + s * (b / 2 + s * (c / 3 + (s * d) / 4))));
    }
  }
  const sf = cumhazard.map((value) => Math.exp(-value));
  const pdf = sf.map((value, i) => value * hazard[i]);
  // The area under survival, by trapezoids with their end correction. The tail is exponential.
  const lived = [0];
  for (let i = 1, step = age[1]; i < age.length; i++) {
    lived.push(lived[i - 1] + (step * (sf[i - 1] + sf[i])) / 2 + (step ** 2 * (pdf[i] - pdf[i - 1])) / 12);
  }
  const mean = lived.at(-1) + sf.at(-1) / heights.at(-1);
  const failed = [...sf.map((value) => 1 - value), 1];
  return { age, hazard, cumhazard, sf, pdf, mean, failed, ttt: [...lived.map((time) => time / mean), 1] };
}

// Spells the rises (I) and falls (D) of at least `least`.
function patternOf(levels, least) {
  let [word, low, high] = ["", levels[0], levels[0]];
  for (const level of levels) {
    if (word.at(-1) !== "I" && level - low >= least) [word, high] = [`${word}I`, level];
    else if (word.at(-1) !== "D" && high - level >= least) [word, low] = [`${word}D`, level];
    [low, high] = [Math.min(low, level), Math.max(high, level)];
  }
  return word || "C";
}

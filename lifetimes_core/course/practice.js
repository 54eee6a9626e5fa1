// A lesson's numeric exercise. Its answers were computed ahead, so it needs no server.

/**
 * @typedef {{question: string, answer: number, unit: string, mistakes: Record<string, number>,
 *   working: string[]}} Exercise
 * @typedef {{tolerance: number, exercises: Exercise[]}} Bank
 */

const PRACTICE_HTML = `<style>
  .practice p, .practice ol { margin: 0 0 0.6em; }
  .practice form { display: flex; flex-wrap: wrap; gap: 0.5em; align-items: center; margin-bottom: 0.6em; }
  .practice input, .practice button {
    font: inherit; color: inherit; background: none; padding: 0.3em 0.7em; border-radius: 6px;
    border: 1px solid color-mix(in srgb, currentColor 50%, transparent);
  }
  .practice input { width: 7em; }
  .practice button { cursor: pointer; }
  .practice [role="status"]:not(:empty) { border-left: 4px solid #e69f00; padding-left: 0.6em; }
  .practice [role="status"].right { border-color: #009e73; }
</style>
<div class="practice">
  <p class="question" aria-live="polite"></p>
  <form>
    <label>Your answer, to three digits <input autocomplete="off"> <span class="unit"></span></label>
    <button>Check</button>
    <button type="button" class="reveal">Show the working</button>
    <button type="button" class="another">New numbers</button>
  </form>
  <p role="status"></p>
  <ol></ol>
</div>`;

/**
 * What the typed text could mean: "1,250" is a thousand and more, or one and a quarter.
 * @param {string} typed
 * @param {string} unit
 */
function practiceReadings(typed, unit) {
  const text = typed.replace(unit, "").replace(/\s/g, "").replace("−", "-");
  const forms = [text.replace(",", "."), text.replace(/,(?=\d{3}\b)/g, "")];
  const values = forms.filter(Boolean).map((form) => {
    const [above, below = "1", more] = form.replace(/%$/, "e-2").split("/");
    return more === undefined ? Number(above) / Number(below) : NaN;
  });
  // A chance may be given as a share of 1.
  const shares = unit === "%" && !typed.includes("%") ? values.map((value) => 100 * value) : [];
  return [...values, ...shares].filter(Number.isFinite);
}

/**
 * @param {string} typed
 * @param {Exercise} exercise
 * @param {number} tolerance
 * @returns {[boolean, string]} Whether it is right, and what to say.
 */
function markPractice(typed, exercise, tolerance) {
  const values = practiceReadings(typed, exercise.unit);
  const near = (/** @type {number} */ target, within = tolerance) =>
    values.some((value) => Math.abs(value - target) <= within * Math.abs(target));
  if (!values.length) return [false, "Type a number, such as 12.5."];
  if (near(exercise.answer)) return [true, "Right."];
  const mistake = Object.entries(exercise.mistakes).find(([, value]) => near(value));
  if (mistake) return [false, `Not quite. ${mistake[0]}`];
  if (near(exercise.answer, 3 * tolerance)) return [false, "Close. Keep more digits as you work."];
  return [false, "Not quite. Try again, or look at the working."];
}

/**
 * @param {Element} element
 * @param {Bank} bank
 */
function mountPractice(element, bank) {
  element.innerHTML = PRACTICE_HTML;
  const part = (/** @type {string} */ selector) =>
    /** @type {HTMLInputElement} */ (element.querySelector(selector));
  const { exercises, tolerance } = bank;
  let place = Math.floor(Math.random() * exercises.length);

  function say(right = false, text = "") {
    part("[role=status]").textContent = text;
    part("[role=status]").className = right ? "right" : "";
  }
  function showWorking() {
    const step = (/** @type {string} */ textContent) =>
      Object.assign(document.createElement("li"), { textContent });
    part("ol").replaceChildren(...exercises[place].working.map(step));
  }
  function setAnother() {
    place = (place + 1) % exercises.length;
    part(".question").textContent = exercises[place].question;
    part(".unit").textContent = exercises[place].unit;
    part("input").value = "";
    part("ol").replaceChildren();
    say();
  }

  part("form").onsubmit = (event) => {
    event.preventDefault();
    const [right, text] = markPractice(part("input").value, exercises[place], tolerance);
    say(right, text);
    if (right) showWorking();
  };
  // Streamlit takes single letters for its shortcuts.
  part("input").onkeydown = (event) => event.stopPropagation();
  part(".reveal").onclick = showWorking;
  part(".another").onclick = setAnother;
  setAnother();
}

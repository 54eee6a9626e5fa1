// What Streamlit does for a component in the app, and the buttons that go with a lesson's scene.

/**
 * @typedef {{packed: string, revealed?: string, right?: string, feedback?: Record<string, string>}} Deal
 * @typedef {{name?: string, deals?: Deal[]}} Data
 * @typedef {(given: {data: object, parentElement: ShadowRoot, setStateValue: () => void}) => void} Mount
 */

/**
 * Shows a component in each element that asks for it, with the data that the element holds.
 * @param {string} name
 * @param {Mount} mount
 */
function showComponents(name, mount) {
  const template = /** @type {HTMLTemplateElement} */ (document.getElementById(name));
  for (const host of document.querySelectorAll(`[data-component="${name}"]`)) {
    /** @type {Data} */
    const { deals, ...data } = JSON.parse(host.textContent ?? "");
    const parentElement = host.attachShadow({ mode: "open" });
    parentElement.append(template.content.cloneNode(true));
    const projector = /** @type {HTMLInputElement?} */ (document.querySelector("#projector"));
    const show = (change = {}) => {
      Object.assign(data, change, { projected: projector?.checked });
      mount({ data, parentElement, setStateValue() {} });
    };
    if (projector) {
      projector.checked ||= new URLSearchParams(location.search).get("projector") === "1";
      projector.addEventListener("change", () => show());
    }
    if (deals) dealInTurn(deals, (packed) => show({ packed }));
    else show();
  }
}

/**
 * @param {Deal[]} deals
 * @param {(packed?: string) => void} show
 */
function dealInTurn(deals, show) {
  const guesses = [.../** @type {NodeListOf<HTMLButtonElement>} */ (document.querySelectorAll("button.guess"))];
  const verdict = document.querySelector(".verdict") ?? document.createElement("p");
  let [place, right, played] = [guesses.length ? Math.floor(Math.random() * deals.length) : 0, 0, 0];

  function deal() {
    guesses.forEach((button) => (button.disabled = false));
    verdict.replaceChildren();
    show(deals[place].packed);
  }
  for (const button of guesses) {
    button.onclick = () => {
      const { revealed, feedback, right: truth } = deals[place];
      [right, played] = [right + Number(button.value === truth), played + 1];
      guesses.forEach((each) => (each.disabled = true));
      verdict.classList.toggle("right", button.value === truth);
      verdict.innerHTML = `${feedback?.[button.value]} Your score: ${right} of ${played}.`;
      show(revealed);
    };
  }
  document.querySelector("button.again")?.addEventListener("click", () => {
    place = (place + 1) % deals.length;
    deal();
  });
  deal();
}

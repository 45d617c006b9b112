/**
 * Makes a table one stop of the Tab key, within which the arrow keys move among its buttons.
 * @param {HTMLElement} scroller
 * @returns {(redraw: () => void) => void} What to redraw its rows through, so that the stop and the focus stay.
 */
export function roveAmongButtons(scroller) {
  const buttonsIn = (/** @type {ParentNode} */ parent) => [...parent.querySelectorAll("button")];

  /** @param {HTMLElement | undefined} stop */
  function moveStop(stop) {
    for (const each of buttonsIn(scroller)) each.tabIndex = each === stop ? 0 : -1;
  }

  scroller.addEventListener("focusin", ({ target }) => {
    if (target instanceof HTMLButtonElement) moveStop(target);
  });
  scroller.addEventListener("keydown", (event) => {
    const next = event.target instanceof HTMLButtonElement && neighbourOf(event.target, event.key, scroller);
    if (!next) return;
    event.preventDefault();
    next.focus();
  });
  return (redraw) => {
    const stop = buttonsIn(scroller).find((each) => each.tabIndex === 0);
    const hadFocus = stop === document.activeElement;
    const selector = `[data-row="${stop?.closest("tr")?.dataset.row}"] [data-link="${stop?.dataset.link}"]`;
    redraw();
    const same = stop?.isConnected ? stop : scroller.querySelector(selector);
    const next = same instanceof HTMLElement ? same : buttonsIn(scroller)[0];
    moveStop(next);
    if (hadFocus) next.focus({ preventScroll: true });
  };
}

/**
 * @param {HTMLButtonElement} current
 * @param {string} key
 * @param {HTMLElement} scroller
 * @returns {HTMLButtonElement | undefined}
 */
function neighbourOf(current, key, scroller) {
  const lines = [...scroller.querySelectorAll("tr")].map((line) => [...line.querySelectorAll("button")]);
  const grid = lines.filter((line) => line.length > 0);
  const row = grid.findIndex((line) => line.includes(current));
  const column = grid[row].indexOf(current);
  const inRow = (/** @type {number} */ other) => grid[other]?.[column] ?? grid[other]?.at(-1);
  return {
    ArrowLeft: grid[row][column - 1],
    ArrowRight: grid[row][column + 1],
    ArrowUp: inRow(row - 1),
    ArrowDown: inRow(row + 1),
    Home: inRow(0),
    End: inRow(grid.length - 1),
  }[key];
}

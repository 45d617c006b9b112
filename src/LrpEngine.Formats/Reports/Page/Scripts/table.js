import { button, isPhone, make, refill, required } from "./elements.js";
import { counted, figure, NONE } from "./numbers.js";
import { roveAmongButtons } from "./roving.js";

/** @import { Choice } from "./choice.js" */
/** @import { Rows } from "./rows.js" */

// A phone's table does not scroll by itself, so that a swipe moves the page.
const ROWS_PER_PAGE = { phone: 20, other: 100 };

// Some 80 sheets of paper. A longer table is printed whole only if the reader asks, and otherwise says so.
const MOST_PRINTED_ROWS = 5000;

/** @param {ColumnData} column */
export function cellClass(column) {
  return { class: column.isNumber ? "number" : "" };
}

/** A table that is shown a page at a time, can be sorted, and follows the reader's choice. */
export class Table {
  #page = 0;
  #order = { column: NONE, sign: 1 };

  /**
   * @param {HTMLElement} section
   * @param {Rows} rows
   * @param {Choice | undefined} choice
   */
  constructor(section, rows, choice) {
    this.rows = rows;
    this.choice = choice;
    this.view = this.#narrowed(false);
    this.scroller = required(".scroll", section);
    this.body = required("tbody", section);
    this.status = make("span", { class: "status" });
    this.earlier = button("Previous", () => this.#turn(-1));
    this.later = button("Next", () => this.#turn(1));
    this.printsAll = make("input", { type: "checkbox" });
    this.printOption = make("label", { class: "note help" }, this.printsAll, " Print all rows");
    this.printOption.hidden = rows.all.length <= MOST_PRINTED_ROWS;
    this.headers = [...section.querySelectorAll("th")];
    this.headers.forEach((header, column) => {
      const sorter = button("", () => this.#sortBy(column));
      sorter.append(...header.childNodes);
      header.append(sorter);
    });
    this.headers[this.#keyColumn].classList.add("key-column");
    required(".controls", section).append(this.status, this.printOption, this.earlier, this.later);
    const hint = make("p", { class: "note help" }, "Swipe or scroll the table sideways for more columns.");
    this.scroller.before(hint);
    new ResizeObserver(() => {
      hint.hidden = this.scroller.scrollWidth <= this.scroller.clientWidth;
    }).observe(this.scroller);
    this.keepTabStop = roveAmongButtons(this.scroller);
    this.body.addEventListener("click", (event) => this.#onClick(event));
    choice?.onChange(() => this.#follow());
    addEventListener("beforeprint", () => this.#drawForPrint());
    addEventListener("afterprint", () => this.#draw());
    this.#draw();
  }

  /** The column that says whose row it is: the first, or a call's site. */
  get #keyColumn() {
    return this.rows.data.subject === "Call" ? this.rows.columns.findIndex((column) => column.link === "Site") : 0;
  }

  get #pageSize() {
    return isPhone() ? ROWS_PER_PAGE.phone : ROWS_PER_PAGE.other;
  }

  /** @param {boolean} hasAllDays */
  #narrowed(hasAllDays) {
    const view = this.choice ? this.rows.narrowed(this.choice, hasAllDays) : { rows: this.rows.all, words: [] };
    const { column, sign } = this.#order;
    return column === NONE ? view : { ...view, rows: this.rows.sorted(view.rows, column, sign) };
  }

  /** @param {number} pages */
  #turn(pages) {
    this.#page += pages;
    this.#draw();
    this.scroller.scrollTop = 0;
  }

  /** @param {number} column */
  #sortBy(column) {
    const firstSign = this.rows.columns[column].isNumber ? -1 : 1;
    this.#order = { column, sign: column === this.#order.column ? -this.#order.sign : firstSign };
    for (const header of this.headers) header.removeAttribute("aria-sort");
    this.headers[column].setAttribute("aria-sort", this.#order.sign > 0 ? "ascending" : "descending");
    this.view = this.#narrowed(false);
    this.#turn(-this.#page);
  }

  /** Turns to the first row of what is chosen, unless one is on the page already. */
  #follow() {
    const view = this.#narrowed(false);
    if (`${view.words}` !== `${this.view.words}`) this.#page = 0;
    this.view = view;
    const first = view.rows.findIndex((row) => this.#isChosen(row));
    if (first >= 0 && !this.#pageRows().some((row) => this.#isChosen(row))) {
      this.#page = Math.floor(first / this.#pageSize);
    }
    this.#draw();
    const marked = this.body.querySelector("[aria-current]");
    if (!(marked instanceof HTMLElement)) return;
    const below = marked.offsetTop - this.scroller.scrollTop;
    const height = this.scroller.clientHeight;
    if (below < this.body.offsetTop || below > height - marked.offsetHeight)
      this.scroller.scrollTop += below - height / 2;
  }

  /** @param {number} row */
  #isChosen(row) {
    const { rows, choice } = this;
    if (!choice) return false;
    const link = rows.data.subject === "Call" ? "Site" : rows.columns.find((column) => column.link !== "None")?.link;
    const chosen = { None: NONE, Site: choice.site, Route: choice.route, Day: choice.day }[link ?? "None"];
    return chosen !== NONE && chosen === rows.target(row, link ?? "None");
  }

  #pageRows() {
    return this.view.rows.slice(this.#page * this.#pageSize, (this.#page + 1) * this.#pageSize);
  }

  #draw() {
    const count = this.view.rows.length;
    const size = this.#pageSize;
    this.#page = Math.max(0, Math.min(this.#page, Math.ceil(count / size) - 1));
    const first = this.#page * size;
    const range = count > size ? `${figure(first + 1)}–${figure(Math.min(count, first + size))} of ` : "";
    this.#fill(this.#pageRows(), range + counted(count, this.rows.data.noun), this.view.words);
    for (const turner of [this.earlier, this.later]) turner.hidden = count <= size;
    this.earlier.ariaDisabled = `${first === 0}`;
    this.later.ariaDisabled = `${first + size >= count}`;
  }

  /** The day that a page opens on is no choice of the reader's, so it hides nothing from the printer. */
  #drawForPrint() {
    const { rows, words } = this.#narrowed(!this.choice?.isDayChosen);
    const all = counted(rows.length, this.rows.data.noun);
    const printed = this.printsAll.checked ? rows : rows.slice(0, MOST_PRINTED_ROWS);
    const cut = `Only the first ${figure(printed.length)} of ${all}. For the rest, tick "Print all rows"`;
    this.#fill(printed, printed.length < rows.length ? cut : all, words);
  }

  /**
   * @param {number[]} rows
   * @param {string} count
   * @param {string[]} words
   */
  #fill(rows, count, words) {
    this.status.textContent = [count, ...words].join(" · ");
    this.keepTabStop(() =>
      refill(
        this.body,
        rows.map((row) => this.#makeRow(row)),
      ),
    );
  }

  /** @param {number} row */
  #makeRow(row) {
    const cells = this.rows.cells(row).map((text, index) => {
      const column = this.rows.columns[index];
      const isLink = this.choice && text && this.rows.target(row, column.link) !== NONE;
      const link = { type: "button", tabindex: -1, "data-link": column.link };
      return make("td", cellClass(column), isLink ? make("button", link, text) : text);
    });
    cells[this.#keyColumn].classList.add("key-column");
    const element = make("tr", { "data-row": row, class: this.rows.warnings.has(row) ? "late" : "" }, cells);
    if (this.#isChosen(row)) element.ariaCurrent = "true";
    return element;
  }

  /**
   * A click beside a row's links is one on its first; or, in a table of calls, on its site.
   * @param {MouseEvent} event
   */
  #onClick({ target }) {
    const line = target instanceof Element ? target.closest("tr") : null;
    if (!line || !(target instanceof Element)) return;
    const usual = line.querySelector(this.rows.data.subject === "Call" ? "[data-link=Site]" : "button");
    const isSelectingText = getSelection()?.isCollapsed === false;
    const clicked = target.closest("button") ?? (isSelectingText ? null : usual);
    const link = /** @type {Link} */ (clicked?.getAttribute("data-link") ?? "None");
    const chosen = this.rows.target(Number(line.dataset.row), link);
    if (link === "Site") this.choice?.chooseSite(chosen, "table");
    if (link === "Route") this.choice?.chooseRoute(chosen, "table");
    if (link === "Day") this.choice?.chooseDay(chosen, "controls");
  }
}

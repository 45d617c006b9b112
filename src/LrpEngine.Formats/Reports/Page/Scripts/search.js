import { make, refill } from "./elements.js";
import { counted } from "./numbers.js";

/** @import { Choice } from "./choice.js" */

const MOST_MATCHES = 10;

/**
 * Without case and accents.
 * @param {string} text
 */
function folded(text) {
  return text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();
}

/** A box that finds a site by its name or by the user's own columns, or a route by its name. */
export class Search {
  /**
   * Each site's and then each route's name and own data, folded when the reader first types.
   * @type {{names: string[], own: string[]} | undefined}
   */
  #index;

  /** @type {number[]} */
  #matches = [];
  #active = 0;

  /** @param {Choice} choice */
  constructor(choice) {
    this.choice = choice;
    this.plan = choice.plan;
    this.input = make("input", {
      type: "search",
      role: "combobox",
      placeholder: "Find a site or a route",
      autocomplete: "off",
      "aria-label": "Find a site or a route",
      "aria-controls": "matches",
      "aria-expanded": "false",
    });
    this.list = make("ul", { id: "matches", role: "listbox", hidden: "" });
    this.element = make("div", { class: "search" }, this.input, this.list);
    this.input.addEventListener("input", () => this.#find());
    this.input.addEventListener("blur", () => this.#setOpen(false));
    this.input.addEventListener("keydown", (event) => this.#onKey(event));

    // A press on the list would take the focus, and so close the list before its click.
    this.list.addEventListener("mousedown", (event) => event.preventDefault());
  }

  #find() {
    const wanted = folded(this.input.value.trim());
    this.#index ??= {
      names: [...this.plan.names, ...this.plan.routes.map((route) => route.name)].map(folded),
      own: this.plan.data.sites.own.map((own) => folded(own.replace(/[^\t]*\t([^\t]*)\t?/g, "$1\t"))),
    };
    const { names, own } = this.#index;

    /** @type {number[][]} The same name, names that begin so, names that hold it, and own data that does. */
    const ranks = [[], [], [], []];
    names.forEach((name, entry) => {
      if (name.startsWith(wanted)) ranks[name === wanted ? 0 : 1].push(entry);
      else if (name.includes(wanted)) ranks[2].push(entry);
      else if (own[entry]?.includes(wanted)) ranks[3].push(entry);
    });
    const all = wanted ? ranks.flat() : [];
    this.#matches = all.slice(0, MOST_MATCHES);
    const rest = all.length === 0 ? "Nothing found" : `and ${counted(all.length - MOST_MATCHES, "other")}`;
    const hasRest = all.length === 0 || all.length > MOST_MATCHES;
    refill(
      this.list,
      this.#matches.map((entry) => this.#optionOf(entry)),
      hasRest && make("li", { class: "note" }, rest),
    );
    this.#activate(0);
    this.#setOpen(wanted !== "");
  }

  /** @param {number} entry */
  #optionOf(entry) {
    const { plan } = this;
    const route = entry - plan.names.length;
    const about =
      route < 0
        ? [
            plan.kindOf(entry).name,
            ...plan
              .ownFacts(entry)
              .slice(0, 2)
              .map((fact) => fact.text),
          ]
        : [];
    const name = route < 0 ? plan.names[entry] : plan.routeTitle(route);
    const option = make("li", { role: "option", id: `match-${entry}` }, name, make("small", {}, about.join(" · ")));
    option.addEventListener("click", () => this.#choose(entry));
    return option;
  }

  /** @param {KeyboardEvent} event */
  #onKey(event) {
    const count = this.#matches.length;
    if (this.list.hidden) {
      if (event.key === "ArrowDown" || event.key === "Enter") this.#find();
      return;
    }
    if (event.key === "Escape") this.#setOpen(false);
    else if (event.key === "ArrowDown" && count > 0) this.#activate((this.#active + 1) % count);
    else if (event.key === "ArrowUp" && count > 0) this.#activate((this.#active + count - 1) % count);
    else if (event.key === "Enter" && count > 0) this.#choose(this.#matches[this.#active]);
    else return;
    event.preventDefault();
  }

  /** @param {number} place */
  #activate(place) {
    this.#active = place;
    this.list.querySelectorAll("[role=option]").forEach((option, index) => {
      option.ariaSelected = `${index === place}`;
      if (index === place) this.input.setAttribute("aria-activedescendant", option.id);
    });
  }

  /** @param {boolean} isOpen */
  #setOpen(isOpen) {
    this.list.hidden = !isOpen;
    this.input.ariaExpanded = `${isOpen}`;
  }

  /** @param {number} entry */
  #choose(entry) {
    const route = entry - this.plan.names.length;
    this.#setOpen(false);
    this.input.select();
    if (route < 0) this.choice.chooseSite(entry, "controls");
    else this.choice.chooseRoute(route, "controls");
  }
}

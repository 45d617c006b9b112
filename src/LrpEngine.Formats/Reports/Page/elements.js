// Every string goes into the page as a text node, never as markup.
const data = JSON.parse(document.getElementById("data").textContent);
const MOST_ROWS = 300;
const PALETTE = ["#2563b0", "#d9662b", "#2a9160", "#b8428c", "#7a5bc0", "#b08a12", "#1b98a8", "#c2372e", "#5f7d2b", "#8a5a3c"];
const colourOf = index => PALETTE[index] ?? `hsl(${(index * 137.5) % 360} 55% ${38 + (index % 3) * 7}%)`;

function make(tag, attributes = {}, ...children) {
  const isSvg = ["svg", "path", "rect", "text", "line", "circle"].includes(tag);
  const element = isSvg ? document.createElementNS("http://www.w3.org/2000/svg", tag) : document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (name === "tip") {
      element.addEventListener("pointermove", event => showTip(event, value));
      element.addEventListener("pointerleave", () => showTip());
    } else if (name.startsWith("on")) element.addEventListener(name.slice(2), value);
    else element.setAttribute(name, value);
  }
  element.append(...children.flat().filter(child => child !== null && child !== undefined && child !== false));
  return element;
}

function showTip(event, lines) {
  const tip = document.getElementById("tip");
  tip.hidden = !lines;
  if (!lines) return;
  tip.textContent = lines.filter(Boolean).join("\n");
  tip.style.left = `${Math.max(0, Math.min(event.clientX + 14, innerWidth - tip.offsetWidth - 8))}px`;
  tip.style.top = `${Math.max(0, Math.min(event.clientY + 14, innerHeight - tip.offsetHeight - 8))}px`;
}

const sum = values => values.reduce((total, value) => total + value, 0);
const greatest = values => values.reduce((most, value) => Math.max(most, value), -Infinity);
const least = values => -greatest(values.map(value => -value));
const percent = share => `${(100 * share).toFixed(1)}%`;
const titled = name => name[0].toUpperCase() + name.slice(1).replace(/[A-Z]/g, letter => ` ${letter.toLowerCase()}`);
const figure = value => value.toLocaleString("en-GB", Math.abs(value) >= 1000 ? {maximumFractionDigits: 0} : {maximumSignificantDigits: 4});
const listed = (ids, most = 12) => ids.slice(0, most).join(", ") + (ids.length > most ? ` and ${ids.length - most} more` : "");
const isPlain = value => typeof value === "number" || typeof value === "string";
const clock = minutes => `${Math.floor(minutes / 60)}`.padStart(2, "0") + ":" + `${minutes % 60}`.padStart(2, "0");
const timeText = time => data.isClock && time >= 0 ? clock(Math.round(60 * time)) : figure(time);
const FORMATS = {fullness: percent, fillRate: percent, start: timeText, end: timeText, arrival: timeText, wait: timeText, duration: timeText};
const shown = (name, value) => typeof value !== "number" ? value ?? "" : (FORMATS[name] ?? figure)(value);
const described = row => Object.entries(row).filter(([name, value]) => isPlain(value) && !["id", "at"].includes(name))
  .map(([name, value]) => `${titled(name)}: ${shown(name, value)}`);

function section(title, kind, ...children) {
  const element = make("section", {class: kind}, title && make("h2", {}, title), ...children);
  document.querySelector("main").append(element);
  return element;
}

function heading(title, figures) {
  document.title = title;
  document.querySelector("header").append(make("h1", {}, title),
    make("div", {class: "figures"}, figures.map(([name, value]) => make("div", {}, make("b", {}, value), name))));
}

const leftOut = count => count > MOST_ROWS && make("p", {class: "note"}, `The first ${MOST_ROWS} rows. The plan's workbook has them all.`);

function table(rows) {
  const first = rows.slice(0, MOST_ROWS);
  const names = [...new Set(first.flatMap(row => Object.keys(row).filter(name => isPlain(row[name]))))];
  const aligned = name => ({class: first.some(row => typeof row[name] === "number") ? "number" : ""});
  const kinds = names.map(aligned);
  return [make("div", {class: "scroll"}, make("table", {}, make("tr", {}, names.map((name, i) => make("th", kinds[i], titled(name)))),
    first.map(row => make("tr", {}, names.map((name, i) => make("td", kinds[i], shown(name, row[name]))))))), leftOut(rows.length)];
}

/** A drop-down, and under it what draw makes of the choice. */
function chooser(label, names, draw) {
  const holder = make("div", {}, draw(0));
  const select = make("select", {"aria-label": label, onchange: () => holder.replaceChildren(...[draw(select.selectedIndex)].flat())},
    names.slice(0, 2000).map(name => make("option", {}, name)));
  return [make("div", {class: "controls"}, select), holder];
}

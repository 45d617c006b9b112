const [DEPOT, CUSTOMER, FACILITY, SOURCE] = [0, 1, 2, 3];

const withinTurn = degrees => (degrees % 360 + 360) % 360;

/** The longitude at which a map begins: the end of the widest stretch of the globe that has no site. */
function westernEdge(longitudes) {
  const sorted = Float64Array.from(longitudes, withinTurn).sort();
  const gapBefore = i => withinTurn(sorted[i] - sorted.at(i - 1));
  return sorted[sorted.reduce((widest, _, i) => gapBefore(i) > gapBefore(widest) ? i : widest, 0)];
}

/** The sites in a square of side 1. Latitudes are stretched as on a Mercator map, and longitudes run on across the date line. */
function project(sites) {
  const placed = sites.id.map((_, site) => site).filter(site => sites.x[site] !== null);
  const west = data.isSphere ? westernEdge(placed.map(site => sites.x[site])) : 0;
  const xs = sites.x.map(x => x === null ? NaN : data.isSphere ? withinTurn(withinTurn(x) - west) : x);
  const ys = sites.y.map(y => y === null ? NaN : data.isSphere ? -Math.asinh(Math.tan(Math.max(-85, Math.min(85, y)) * Math.PI / 180)) * 180 / Math.PI : -y);
  const [x0, y0, x1, y1] = [least, greatest].flatMap(end => [xs, ys].map(all => end(placed.map(site => all[site]))));
  const side = Math.max(x1 - x0, y1 - y0) || 1;
  const turn = data.isSphere ? 360 / side : Infinity;
  return {
    placed, turn, width: (x1 - x0) / side, height: (y1 - y0) / side,
    xs: Float64Array.from(xs, x => (x - x0) / side), ys: Float64Array.from(ys, y => (y - y0) / side),
  };
}

/** While it is dragged or zoomed it only moves its last picture, and it draws a large plan in slices, so that the page never stalls. */
class RouteMap {
  constructor(canvas, colours, describe) {
    Object.assign(this, project(data.sites), {canvas, colours, describe, picture: document.createElement("canvas"), period: 0, drawing: 0});
    const lineOf = isTrunk => (route, index) => {
      const path = route.path.filter(site => !isNaN(this.xs[site])), xs = path.map(site => this.xs[site]), ys = path.map(site => this.ys[site]);
      const reach = path.some((site, i) => i > 0 && this.wrap(path[i - 1], site)) ? Infinity : 0;
      const box = [least(xs) - reach, least(ys), greatest(xs) + reach, greatest(ys)];
      return {route, index, isTrunk, path, colour: isTrunk ? "#1d2733" : colours.ofRoute(route), box};
    };
    this.lines = [...data.routes.map(lineOf(false)), ...data.trunkRoutes.map(lineOf(true))];
    this.hideOtherSizes();
    this.marks = this.placed.filter(site => data.sites.role[site] !== CUSTOMER);
    this.listen();
    new ResizeObserver(() => this.fit()).observe(canvas);
  }

  /** Of the depots at one position, only the open ones are drawn, or else the first. */
  hideOtherSizes() {
    const {role, open} = data.sites, placeOf = site => `${this.xs[site]} ${this.ys[site]}`;
    const taken = new Set(this.placed.filter(site => role[site] === DEPOT && open[site]).map(placeOf));
    const claim = place => !taken.has(place) && taken.add(place);
    this.placed = this.placed.filter(site => role[site] !== DEPOT || open[site] || claim(placeOf(site)));
  }

  /** How far a leg's end must be shifted for the leg to go the short way round the globe; mostly 0. */
  wrap(from, to) {
    const east = this.xs[to] - this.xs[from];
    return Math.abs(east) > this.turn / 2 ? -Math.sign(east) * this.turn : 0;
  }

  listen() {
    const canvas = this.canvas, fingers = new Map();
    canvas.addEventListener("wheel", event => {
      event.preventDefault();
      this.zoom(Math.exp(-event.deltaY * (event.deltaMode ? 0.05 : 0.002)), event.offsetX, event.offsetY);
    }, {passive: false});
    canvas.addEventListener("pointerdown", event => { fingers.set(event.pointerId, event); canvas.setPointerCapture(event.pointerId); showTip(); });
    for (const name of ["pointerup", "pointercancel", "pointerleave"]) canvas.addEventListener(name, event => { fingers.delete(event.pointerId); showTip(); });
    canvas.addEventListener("pointermove", event => {
      const last = fingers.get(event.pointerId), other = [...fingers.values()].find(finger => finger !== last);
      if (!last) return showTip(event, this.hover(event.offsetX, event.offsetY));
      fingers.set(event.pointerId, event);
      const apart = finger => Math.hypot(finger.clientX - other.clientX, finger.clientY - other.clientY);
      if (other) this.zoom(apart(event) / apart(last) || 1, other.offsetX, other.offsetY);
      else this.move({...this.view, x: this.view.x + event.clientX - last.clientX, y: this.view.y + event.clientY - last.clientY});
    });
  }

  fit() {
    const {clientWidth: width, clientHeight: height} = this.canvas;
    for (const each of [this.canvas, this.picture]) [each.width, each.height] = [width * devicePixelRatio, height * devicePixelRatio];
    const scale = this.fitted = Math.min((width - 110) / (this.width || 1), (height - 50) / (this.height || 1));
    this.view = {scale, x: (width - scale * this.width) / 2 - 15, y: (height - scale * this.height) / 2};
    this.draw();
  }

  zoom(factor, x = this.canvas.clientWidth / 2, y = this.canvas.clientHeight / 2) {
    const scale = Math.max(this.fitted / 4, Math.min(this.fitted * 1e5, this.view.scale * factor)), grown = scale / this.view.scale;
    this.move({scale, x: x - (x - this.view.x) * grown, y: y - (y - this.view.y) * grown});
  }

  move(view) {
    this.view = view;
    if (this.placed.length < 3000) return this.draw();
    this.drawing++;
    this.show();
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.draw(), 150);
  }

  show() {
    const pen = this.canvas.getContext("2d"), grown = this.view.scale / this.drawn.scale;
    pen.clearRect(0, 0, this.canvas.width, this.canvas.height);
    pen.drawImage(this.picture, (this.view.x - this.drawn.x * grown) * devicePixelRatio, (this.view.y - this.drawn.y * grown) * devicePixelRatio,
      this.picture.width * grown, this.picture.height * grown);
    this.canvas.dataset.view = `${this.view.scale} ${this.view.x} ${this.view.y}`;
  }

  async draw() {
    const turn = ++this.drawing, pen = this.picture.getContext("2d"), view = this.drawn = this.view;
    const {clientWidth: width, clientHeight: height} = this.canvas, x = site => this.xs[site] * view.scale + view.x, y = site => this.ys[site] * view.scale + view.y;
    const isSeen = site => x(site) > -9 && y(site) > -9 && x(site) < width + 9 && y(site) < height + 9, seen = this.placed.filter(isSeen);
    const dot = seen.length > 20000 ? 0 : seen.length > 2000 ? 1.2 : 3;
    this.canvas.dataset.state = "drawing";
    pen.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
    pen.clearRect(0, 0, width, height);
    pen.lineWidth = dot > 2 ? 1.5 : 1 / devicePixelRatio;
    let drawn = 0;
    for (const {route, isTrunk, path, colour, box} of this.lines) {
      if (!this.shows(route) || box[2] * view.scale + view.x < 0 || box[3] * view.scale + view.y < 0 || box[0] * view.scale + view.x > width || box[1] * view.scale + view.y > height) continue;
      pen.beginPath();
      path.forEach((site, i) => {
        const from = path[i - 1] ?? site, shift = this.wrap(from, site) * view.scale;
        if (shift) {
          // The leg leaves by one edge of the map, and comes back by the other.
          pen.lineTo(x(site) + shift, y(site));
          pen.moveTo(x(from) - shift, y(from));
        }
        pen.lineTo(x(site), y(site));
      });
      pen.strokeStyle = colour;
      pen.setLineDash(isTrunk ? [6, 4] : []);
      pen.stroke();
      pen.setLineDash([]);
      if ((drawn += path.length) < 4000) continue;
      drawn = 0;
      this.show();
      await new Promise(requestAnimationFrame);
      if (turn !== this.drawing) return;
    }
    for (const site of dot ? seen.filter(each => data.sites.role[each] === CUSTOMER) : []) {
      pen.fillStyle = this.colours.ofSite(site);
      if (dot < 2) pen.fillRect(x(site) - dot, y(site) - dot, 2 * dot, 2 * dot);
      else pen.fill(new Path2D(`M${x(site) - dot} ${y(site)}a${dot} ${dot} 0 1 0 0 -0.01`));
    }
    for (const site of dot ? data.skipped.filter(isOnShownDay).map(skip => skip.at).filter(isSeen) : []) this.cross(pen, x(site), y(site), 1.5 * dot);
    const marks = this.marks.filter(isSeen).sort((a, b) => data.sites.open[a] - data.sites.open[b]);
    for (const site of marks) this.mark(pen, site, x(site), y(site), marks.length);
    this.show();
    this.canvas.dataset.state = "drawn";
  }

  cross(pen, x, y, size) {
    Object.assign(pen, {strokeStyle: "#c2372e", lineWidth: size / 3});
    pen.stroke(new Path2D(`M${x - size} ${y - size}l${2 * size} ${2 * size}m0 ${-2 * size}l${-2 * size} ${2 * size}`));
  }

  mark(pen, site, x, y, crowd) {
    const role = data.sites.role[site], isOpen = data.sites.open[site], size = (crowd > 60 ? 2.5 : 6) * (isOpen ? 1 : 0.8);
    pen.beginPath();
    if (role === DEPOT) pen.rect(x - size, y - size, 2 * size, 2 * size);
    else for (const [dx, dy] of role === FACILITY ? [[0, -1.4], [1.4, 0], [0, 1.4], [-1.4, 0]] : [[0, -1.3], [1.3, 1], [-1.3, 1]]) pen.lineTo(x + dx * size, y + dy * size);
    pen.closePath();
    Object.assign(pen, {fillStyle: !isOpen ? "#fff" : role === DEPOT ? this.colours.ofSite(site) : "#49525c", strokeStyle: isOpen ? "#1d2733" : "#8a939e", lineWidth: crowd > 60 ? 0.6 : 1.5});
    pen.fill();
    pen.stroke();
    if (crowd > 40) return;
    Object.assign(pen, {font: `${isOpen ? 600 : 400} 12px system-ui, sans-serif`, fillStyle: isOpen ? "#1d2733" : "#77808b", strokeStyle: "#fafbfc", lineWidth: 3, lineJoin: "round"});
    for (const write of [pen.strokeText, pen.fillText]) write.call(pen, data.sites.id[site].slice(0, 24), x + 10, y + 4);
  }

  shows(route) {
    return isOnShownDay(route) && (!this.period || route.period === this.period);
  }

  /** The lines that tell of the site under a point, or else of the route there. */
  hover(atX, atY) {
    const {xs, ys, view} = this, x = (atX - view.x) / view.scale, y = (atY - view.y) / view.scale, reach = 8 / view.scale;
    let found = -1, nearest = reach * reach;
    for (const site of this.placed) {
      const distance = ((xs[site] - x) ** 2 + (ys[site] - y) ** 2) * (data.sites.role[site] === CUSTOMER ? 1 : 0.5);
      if (distance < nearest) [found, nearest] = [site, distance];
    }
    if (found >= 0) return this.describe.site(found);
    const isOn = (a, b) => {
      const dx = xs[b] + this.wrap(a, b) - xs[a], dy = ys[b] - ys[a];
      const along = Math.max(0, Math.min(1, ((x - xs[a]) * dx + (y - ys[a]) * dy) / (dx * dx + dy * dy)));
      return Math.hypot(xs[a] + along * dx - x, ys[a] + along * dy - y) < reach / 2;
    };
    const line = this.lines.find(({route, path, box}) => this.shows(route) && x > box[0] - reach && x < box[2] + reach && y > box[1] - reach
      && y < box[3] + reach
      && path.some((site, i) => i > 0 && (isOn(path[i - 1], site) || isOn(site, path[i - 1]))));
    return line && (line.isTrunk ? this.describe.trunkRoute : this.describe.route)(line.index);
  }
}

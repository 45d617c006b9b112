import { NONE } from "../numbers.js";

/** @import { Frame } from "./frame.js" */
/** @import { Scene, Track } from "./scene.js" */

// In pixels. A shorter leg has no room for an arrow.
const LEAST_ARROW_LEG = 30;
const ARROW_SIZE = 5;
const ROAD_BETWEEN_ARROWS = 90;
const SUPPLY_DASHES = [7, 5];

// So many points are drawn between two chances for the page to respond.
const POINTS_PER_SLICE = 3000;

/**
 * Draws the routes that are shown, with their direction if they are shown alone. It yields now and then.
 * @param {CanvasRenderingContext2D} pen
 * @param {Frame} frame
 * @param {Scene} scene
 * @param {boolean} isCrowded
 */
export function* paintRoutes(pen, frame, scene, isCrowded) {
  const { choice, plan } = scene;
  const width = isCrowded ? 1 / devicePixelRatio : choice.isNarrowed ? 2.2 : 1.5;
  pen.lineJoin = isCrowded ? "bevel" : "round";
  for (const { to, track } of choice.route === NONE ? scene.shipments : []) {
    if (choice.depot === NONE || choice.depot === to) strokeTrack(pen, frame, track, "#39434f", 1, SUPPLY_DASHES);
  }
  let points = 0;
  for (const route of scene.routes) {
    const track = scene.tracks[route];
    if (!frame.meets(track.box)) continue;
    const { path, isTrunk } = plan.routes[route];
    const callsAtChosen = choice.site !== choice.depot && path.includes(choice.site);
    strokeTrack(pen, frame, track, scene.colourOf(route), callsAtChosen ? 3.5 : width, isTrunk ? SUPPLY_DASHES : []);
    if (callsAtChosen || (choice.isNarrowed && !isCrowded)) fillArrows(pen, frame, track);
    points += track.xs.length;
    if (points < POINTS_PER_SLICE) continue;
    points = 0;
    yield;
  }
}

/**
 * @param {CanvasRenderingContext2D} pen
 * @param {Frame} frame
 * @param {Track} track
 * @param {string} colour
 * @param {number} width
 * @param {number[]} dashes
 */
function strokeTrack(pen, frame, { xs, ys }, colour, width, dashes) {
  pen.beginPath();
  for (let at = 0; at < xs.length; at++) {
    // A canvas passes over a point that is NaN.
    if (Number.isNaN(xs[at - 1])) pen.moveTo(frame.across(xs[at]), frame.down(ys[at]));
    else pen.lineTo(frame.across(xs[at]), frame.down(ys[at]));
  }
  pen.strokeStyle = colour;
  pen.lineWidth = width;
  pen.setLineDash(dashes);
  pen.stroke();
  pen.setLineDash([]);
}

/**
 * An arrow on each leg, in the colour of the last stroke. It stands before the middle, so that two do not meet on a way
 * out and back. A road has many short stretches, and gets an arrow every so often.
 * @param {CanvasRenderingContext2D} pen
 * @param {Frame} frame
 * @param {Track} track
 */
function fillArrows(pen, frame, { xs, ys, isRoad }) {
  pen.fillStyle = pen.strokeStyle;
  let sinceArrow = 0;
  for (let at = 1; at < xs.length; at++) {
    const east = (xs[at] - xs[at - 1]) * frame.scale;
    const south = (ys[at] - ys[at - 1]) * frame.scale;
    sinceArrow = Math.hypot(east, south) + (isRoad ? sinceArrow : 0);
    if (!(sinceArrow > (isRoad ? ROAD_BETWEEN_ARROWS : LEAST_ARROW_LEG))) continue;
    sinceArrow = 0;
    pen.save();
    pen.translate(frame.across(xs[at - 1]) + 0.45 * east, frame.down(ys[at - 1]) + 0.45 * south);
    pen.rotate(Math.atan2(south, east));
    pen.beginPath();
    pen.lineTo(1.4 * ARROW_SIZE, 0);
    pen.lineTo(-ARROW_SIZE, ARROW_SIZE);
    pen.lineTo(-ARROW_SIZE, -ARROW_SIZE);
    pen.fill();
    pen.restore();
  }
}

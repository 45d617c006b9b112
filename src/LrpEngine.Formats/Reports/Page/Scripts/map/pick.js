import { clamp, NONE } from "../numbers.js";

/** @import { Scene, Track } from "./scene.js" */
/** @typedef {{x: number, y: number}} Point */

/**
 * The site that is drawn nearest to a point, or else the route there. Each is NONE if there is none within reach.
 * @param {Scene} scene
 * @param {Point} point
 * @param {number} reach In the world's units.
 */
export function pick(scene, point, reach) {
  const marks = scene.marks.filter((mark) => !scene.choice.isNarrowed || scene.plan.kindOf(mark).isUsed);

  // A depot is drawn over its customers, and one that is used over one that is not.
  const mark = nearestOf(scene, marks.reverse(), point, reach);
  const isOnUsedMark = mark.site !== NONE && scene.plan.kindOf(mark.site).isUsed && mark.gap < 0.7 * reach;
  const customer = nearestOf(scene, scene.customers, point, Math.min(reach, mark.gap));
  const site = isOnUsedMark || customer.site === NONE ? mark.site : customer.site;
  if (site !== NONE) return { site, route: NONE };
  return { site, route: scene.routes.find((route) => passes(scene.tracks[route], point, reach / 2)) ?? NONE };
}

/**
 * @param {Scene} scene
 * @param {number[]} sites
 * @param {Point} point
 * @param {number} reach
 */
function nearestOf({ xs, ys }, sites, { x, y }, reach) {
  let found = NONE;
  let least = reach * reach;
  for (const site of sites) {
    const square = (xs[site] - x) ** 2 + (ys[site] - y) ** 2;
    if (square >= least) continue;
    found = site;
    least = square;
  }
  return { site: found, gap: Math.sqrt(least) };
}

/**
 * @param {Track} track
 * @param {Point} point
 * @param {number} reach
 */
function passes({ xs, ys, box }, { x, y }, reach) {
  if (x < box.left - reach || x > box.right + reach || y < box.top - reach || y > box.bottom + reach) return false;
  return xs.some((fromX, at) => {
    const east = xs[at + 1] - fromX;
    const south = ys[at + 1] - ys[at];
    const along = clamp(((x - fromX) * east + (y - ys[at]) * south) / (east * east + south * south), 0, 1);
    return Math.hypot(fromX + along * east - x, ys[at] + along * south - y) < reach;
  });
}

// The colour of each move, and the legend that explains it.
import { make } from "./dom.js";
import { shortNumber } from "./format.js";
import { KIND_BITS } from "./model.js";

/** @import { Model } from "./model.js" */

/**
 * @typedef {object} Colouring
 * @property {number[][]} palette
 * @property {Uint8Array} indices Into the palette, for each move.
 * @property {HTMLElement[]} legend
 */

export const SHADES = 64;
/** It grows lighter all the way, so it reads without colour vision, and its dark end still shows on the stage. */
const RAMP_STOPS = [[104, 84, 214], [60, 140, 226], [52, 190, 184], [140, 216, 98], [252, 228, 84]];
/** A scale leaves out this share of the bead at each end, or one stray move would flatten it. */
const STRAYS = 0.002;
const MOST_SAMPLES = 20000;

/** @type {(colour: number[], light?: number) => string} */
export const cssColour = (colour, light = 1) => `rgb(${colour.map((channel) => Math.round(channel * light))})`;

/**
 * @param {Model} model
 * @param {string} mode
 * @returns {Colouring}
 */
export function colourBy(model, mode) {
  if (mode === "order") return ramped(model, (node) => model.shares[node], [0, 1], ["Start of layer", "End"]);
  if (mode === "speed") return scaled(model, (node) => model.speeds[node], "mm/s");
  if (mode === "width") return scaled(model, (node) => model.nodes[4 * node + 3], "mm");
  return byRole(model);
}

/** @param {Model} model */
function byRole({ job, tags }) {
  const indices = tags.map((tag) => tag & KIND_BITS);
  const legend = job.roles.filter((_, index) => indices.includes(index)).map(({ name, colour }) => {
    const swatch = make("i", "swatch");
    swatch.style.background = cssColour(colour);
    return make("span", "", swatch, name);
  });
  return { palette: job.roles.map((role) => role.colour), indices, legend };
}

/**
 * @param {Model} model
 * @param {(node: number) => number} valueOf
 * @param {string} unit
 */
function scaled(model, valueOf, unit) {
  const samples = [];
  for (let node = 0; node < model.tags.length; node += Math.ceil(model.tags.length / MOST_SAMPLES)) {
    if (model.nodes[4 * node + 3]) samples.push(valueOf(node));
  }
  samples.sort((a, b) => a - b);
  const strays = Math.floor(samples.length * STRAYS);
  const [low, high] = [samples[strays] ?? 0, samples.at(-1 - strays) ?? 0];
  // Rounding in a program must not look like a difference.
  const margin = Math.max(0, 0.05 * high - (high - low) / 2);
  const range = [low - margin, high + margin];
  return ramped(model, valueOf, range, [`≤ ${shortNumber(range[0])} ${unit}`, `≥ ${shortNumber(range[1])} ${unit}`]);
}

/**
 * @param {Model} model
 * @param {(node: number) => number} valueOf
 * @param {number[]} range
 * @param {string[]} labels
 */
function ramped({ tags }, valueOf, [low, high], labels) {
  const perUnit = SHADES / (high - low || 1);
  const indices = tags.map((_, node) => Math.max(0, Math.min(SHADES - 1, (valueOf(node) - low) * perUnit)));
  const palette = Array.from({ length: SHADES }, (_, shade) => {
    const along = ((shade + 0.5) / SHADES) * (RAMP_STOPS.length - 1);
    const [from, to] = RAMP_STOPS.slice(Math.floor(along));
    return from.map((channel, i) => channel + (to[i] - channel) * (along % 1));
  });
  const ramp = make("div", "ramp");
  ramp.style.background = `linear-gradient(to right, ${RAMP_STOPS.map((stop) => cssColour(stop))})`;
  return { palette, indices, legend: [ramp, make("div", "scale", ...labels.map((label) => make("span", "", label)))] };
}

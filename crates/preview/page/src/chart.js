// Each layer's time, against the window that the settings allow.
import { clamp, find, freshPen, put, theme } from "./dom.js";
import { durationText } from "./format.js";

/** A layer slowed to the least time may miss it by rounding. */
const TIME_SLACK = 0.005;
/** The upper bound is on the chart only if some layer takes this share of it. */
const NEAR_BOUND = 0.2;

export class Chart {
  #canvas = find("chart", HTMLCanvasElement);
  #chosen = 0;

  /**
   * @param {import("./model.js").Model} model
   * @param {(index: number) => void} choose
   */
  constructor({ job, layers }, choose) {
    this.layers = layers;
    this.least = job.shortestTime;
    this.most = job.longestTime || Infinity;
    const longest = layers.reduce((longest, layer) => Math.max(longest, layer.seconds), this.least);
    this.top = 1.08 * (longest > NEAR_BOUND * this.most ? Math.max(longest, this.most) : longest) || 1;
    put("window", windowText(job.shortestTime, job.longestTime));

    /** @param {PointerEvent} event */
    const point = (event) => {
      const index = clamp(Math.floor((event.offsetX / this.#canvas.clientWidth) * layers.length), 0, layers.length - 1);
      if (event.buttons) choose(index);
      this.#tell(index);
    };
    this.#canvas.addEventListener("pointerdown", point);
    this.#canvas.addEventListener("pointermove", point);
    this.#canvas.addEventListener("pointerleave", () => this.#tell(this.#chosen));
    new ResizeObserver(() => this.show(this.#chosen)).observe(this.#canvas);
  }

  /** @param {number} chosen */
  show(chosen) {
    this.#chosen = chosen;
    this.#tell(chosen);
    const { clientWidth: width, clientHeight: height } = this.#canvas;
    const pen = freshPen(this.#canvas);
    // On a linear scale, the few solid layers would flatten all the rest.
    /** @param {number} seconds */
    const level = (seconds) => Math.round(height * (1 - Math.sqrt(Math.min(seconds / this.top, 1))));
    Object.assign(pen, { fillStyle: theme("good"), globalAlpha: 0.09 });
    pen.fillRect(0, level(this.most), width, level(this.least) - level(this.most));
    pen.globalAlpha = 1;

    const pitch = width / this.layers.length;
    /** @type {(index: number, fillStyle: string) => void} */
    const bar = (index, fillStyle) => {
      const [left, right] = [Math.floor(index * pitch), Math.floor((index + 1) * pitch) - (pitch >= 4 ? 1 : 0)];
      const top = Math.min(level(this.layers[index].seconds), height - 2);
      Object.assign(pen, { fillStyle }).fillRect(left, top, Math.max(right - left, 1), height);
    };
    const [good, bad] = [theme("bar"), theme("bad")];
    this.layers.forEach((_, index) => bar(index, good));
    this.layers.forEach((_, index) => this.#fault(index) && bar(index, bad));
    bar(chosen, theme("text"));

    pen.fillStyle = theme("good");
    for (const bound of [this.least, this.most]) {
      if (bound > 0 && bound < this.top) pen.fillRect(0, level(bound), width, 1);
    }
  }

  /** @param {number} index */
  #fault(index) {
    const { seconds, bead } = this.layers[index];
    const carriesAnother = bead > 0 && index < this.layers.length - 1;
    if (carriesAnother && seconds < this.least * (1 - TIME_SLACK)) return "too quick";
    return seconds > this.most * (1 + TIME_SLACK) ? "too slow" : "";
  }

  /** @param {number} index */
  #tell(index) {
    const { number, seconds } = this.layers[index];
    put("chart-value", `Layer ${number}\n${durationText(seconds)}\n${this.#fault(index)}`.trim());
  }
}

/**
 * @param {number} least
 * @param {number} most
 */
function windowText(least, most) {
  if (least && most) return `${durationText(least)} to ${durationText(most)}`;
  if (least) return `at least ${durationText(least)}`;
  return most ? `at most ${durationText(most)}` : "";
}

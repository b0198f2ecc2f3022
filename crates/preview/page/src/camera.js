// A camera that orbits the print, with Z up.
import { clamp } from "./dom.js";

/** The cotangent of half the angle that the view spans from top to bottom. */
const FOCAL = 3.6;
const RADIANS_PER_PIXEL = 0.007;
/** The share of the view that a fitted print fills. */
const FILL = 0.86;

/** @type {(a: number[], b: number[]) => number} */
const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];

export class Camera {
  yaw = 0;
  pitch = 0;
  /** How much nearer the camera is than where the whole print fits. */
  magnification = 1;
  target = [0, 0, 0];

  /**
   * @param {HTMLCanvasElement} canvas
   * @param {{ min: number[], max: number[] }} bounds
   */
  constructor(canvas, { min, max }) {
    this.canvas = canvas;
    this.middle = min.map((low, axis) => (low + max[axis]) / 2);
    this.half = min.map((low, axis) => (max[axis] - low) / 2);
    this.fit();
    const { right, up, back } = this.#axes();
    const corners = [...Array(8).keys()].map((bits) => this.half.map((half, i) => (bits >> i & 1 ? half : -half)));
    this.cornersInView = corners.map((corner) => [right, up, back].map((axis) => dot(corner, axis)));
  }

  fit() {
    [this.yaw, this.pitch, this.magnification, this.target] = [-0.5, 0.62, 1, this.middle];
  }

  /** @type {import("./dom.js").Gestures["drag"]} */
  drag = (dx, dy, pans) => {
    if (pans) return this.#pan(-dx, -dy);
    this.yaw -= dx * RADIANS_PER_PIXEL;
    this.pitch = clamp(this.pitch + dy * RADIANS_PER_PIXEL, -Math.PI / 2, Math.PI / 2);
  };

  /** @type {import("./dom.js").Gestures["zoom"]} */
  zoom = (factor, x, y) => {
    this.#pan(x, y);
    this.magnification = clamp(this.magnification * factor, 0.2, 500);
    this.#pan(-x, -y);
  };

  /** The eye, the way to its right, and the matrix from the bed to clip space, by rows. */
  view() {
    const { right, up, back } = this.#axes();
    const distance = this.#distance();
    const eye = this.target.map((at, axis) => at + back[axis] * distance);
    const radius = Math.hypot(...this.half);
    const depth = dot(eye, back) - dot(this.middle, back);
    const [near, far] = [Math.max(distance / 100, depth - 2 * radius), Math.max(depth, distance) + 2 * radius];
    /** @type {(axis: number[], scale: number, shift?: number) => number[]} */
    const row = (axis, scale, shift = 0) => [...axis.map((part) => part * scale), shift - scale * dot(axis, eye)];
    const depthRow = row(back, (far + near) / (near - far), (2 * far * near) / (near - far));
    return { eye, right, rows: [row(right, FOCAL / this.#aspect()), row(up, FOCAL), depthRow, row(back, -1)] };
  }

  /** @returns {import("./marks.js").Projection} */
  projection() {
    const { rows } = this.view();
    const { clientWidth: width, clientHeight: height } = this.canvas;
    return (...point) => {
      const [x, y, , w] = rows.map((row) => dot(row, point) + row[3]);
      return w > 0 ? [((1 + x / w) * width) / 2, ((1 - y / w) * height) / 2] : [NaN, NaN];
    };
  }

  #aspect() {
    return this.canvas.clientWidth / this.canvas.clientHeight;
  }

  #axes() {
    const [sin, cos, rise, run] = [Math.sin(this.yaw), Math.cos(this.yaw), Math.sin(this.pitch), Math.cos(this.pitch)];
    return { right: [cos, sin, 0], up: [-sin * rise, cos * rise, run], back: [sin * run, -cos * run, rise] };
  }

  #distance() {
    const fitting = this.cornersInView.map(([x, y, z]) =>
      z + (FOCAL / FILL) * Math.max(Math.abs(x) / this.#aspect(), Math.abs(y)));
    return Math.max(...fitting) / this.magnification;
  }

  /**
   * Moves the target by some pixels, right and down.
   * @param {number} dx
   * @param {number} dy
   */
  #pan(dx, dy) {
    const { right, up } = this.#axes();
    const mmPerPixel = (2 * this.#distance()) / FOCAL / this.canvas.clientHeight;
    this.target = this.target.map((at, axis) => at + (right[axis] * dx - up[axis] * dy) * mmPerPixel);
  }
}

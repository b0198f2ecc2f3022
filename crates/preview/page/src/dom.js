// Small helpers for elements, canvases and pointers.

/**
 * The element with this id, which must be of this class.
 * @template {HTMLElement} T
 * @param {string} id
 * @param {new () => T} kind
 */
export function find(id, kind) {
  const element = document.getElementById(id);
  if (!(element instanceof kind)) throw new Error(`the page has no #${id}`);
  return element;
}

/**
 * Replaces what an element holds. A string goes in as text, never as markup.
 * @param {string} id
 * @param {...(Node | string)} children
 */
export function put(id, ...children) {
  find(id, HTMLElement).replaceChildren(...children);
}

/**
 * @param {string} tag
 * @param {string} className
 * @param {...(Node | string)} children
 */
export function make(tag, className, ...children) {
  const element = document.createElement(tag);
  element.className = className;
  element.append(...children);
  return element;
}

/**
 * One of the style sheet's colours.
 * @param {string} name
 */
export function theme(name) {
  return getComputedStyle(document.documentElement).getPropertyValue(`--${name}`);
}

/** @type {(value: number, least: number, most: number) => number} */
export const clamp = (value, least, most) => Math.min(Math.max(value, least), most);

/**
 * Clears a canvas and sizes it to its place. The pen draws in CSS pixels.
 * @param {HTMLCanvasElement} canvas
 */
export function freshPen(canvas) {
  canvas.width = Math.round(canvas.clientWidth * devicePixelRatio);
  canvas.height = Math.round(canvas.clientHeight * devicePixelRatio);
  const pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
  pen.scale(devicePixelRatio, devicePixelRatio);
  pen.lineCap = pen.lineJoin = "round";
  pen.font = "11px system-ui, sans-serif";
  return pen;
}

/**
 * @typedef {object} Gestures
 * @property {(dx: number, dy: number, pans: boolean) => void} drag
 * @property {(factor: number, x: number, y: number) => void} zoom About a point, in pixels from the middle.
 * @property {() => void} fit
 */

/**
 * Turns a mouse, a wheel or two fingers into gestures, and calls `changed` after each.
 * @param {HTMLCanvasElement} canvas
 * @param {Gestures} gestures
 * @param {() => void} changed
 */
export function listenForGestures(canvas, gestures, changed) {
  /** @type {Map<number, PointerEvent>} */
  const held = new Map();
  /** @type {(factor: number, at: MouseEvent) => void} */
  const zoom = (factor, at) =>
    gestures.zoom(factor, at.offsetX - canvas.clientWidth / 2, at.offsetY - canvas.clientHeight / 2);
  /** @type {(a: MouseEvent, b: MouseEvent) => number} */
  const apart = (a, b) => Math.max(1, Math.hypot(a.clientX - b.clientX, a.clientY - b.clientY));

  canvas.addEventListener("pointerdown", (event) => {
    canvas.setPointerCapture(event.pointerId);
    held.set(event.pointerId, event);
  });
  canvas.addEventListener("lostpointercapture", (event) => held.delete(event.pointerId));
  canvas.addEventListener("pointermove", (event) => {
    const last = held.get(event.pointerId);
    if (!last) return;
    const other = [...held.values()].find((finger) => finger !== last);
    if (other) zoom(apart(event, other) / apart(last, other), event);
    const pans = event.shiftKey || event.buttons > 1 || other !== undefined;
    gestures.drag((event.clientX - last.clientX) / held.size, (event.clientY - last.clientY) / held.size, pans);
    held.set(event.pointerId, event);
    changed();
  });
  canvas.addEventListener("wheel", (event) => {
    event.preventDefault();
    zoom(Math.exp(-event.deltaY * (event.deltaMode === event.DOM_DELTA_PIXEL ? 0.0015 : 0.05)), event);
    changed();
  }, { passive: false });
  canvas.addEventListener("dblclick", () => {
    gestures.fit();
    changed();
  });
  canvas.addEventListener("contextmenu", (event) => event.preventDefault());
}

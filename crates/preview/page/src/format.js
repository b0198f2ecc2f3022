// Numbers as people read them.

/** @param {number} seconds */
export function durationText(seconds) {
  if (seconds < 9.95) return `${Number(seconds.toFixed(1))} s`;
  const whole = Math.round(seconds);
  if (whole < 120) return `${whole} s`;
  /** @type {(count: number, unit: string, sixtieth: string) => string} */
  const inTwo = (count, unit, sixtieth) =>
    `${Math.floor(count / 60)} ${unit}${count % 60 ? ` ${count % 60} ${sixtieth}` : ""}`;
  return whole < 3600 ? inTwo(whole, "min", "s") : inTwo(Math.round(whole / 60), "h", "min");
}

/** @param {number} mm */
export function lengthText(mm) {
  return mm < 1000 ? `${shortNumber(mm)} mm` : `${shortNumber(mm / 1000)} m`;
}

/** @param {number} value */
export function shortNumber(value) {
  return String(value >= 100 ? Math.round(value) : Number(value.toPrecision(3)));
}

/**
 * The least of 1, 2, 5, 10, 20 and so on that is at least this much.
 * @param {number} least
 */
export function roundStep(least) {
  const power = 10 ** Math.floor(Math.log10(least));
  return power * ([1, 2, 5].find((factor) => factor * power >= least) ?? 10);
}

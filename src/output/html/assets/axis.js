// The axes of a plot.
/* exported axis, tickText */

/** @typedef {{ place: (value: number) => number, ticks: number[] }} Axis */

/** Writes a tick without the noise of rounding. @param {number} value */
const tickText = (value) => String(Number(value.toPrecision(12)));

/** @param {number[]} values @param {number[]} ends The ends of the axis, in pixels. @param {boolean} isLogarithmic @param {number} spacing The least pixels between ticks. @returns {Axis} */
function axis(values, [start, end], isLogarithmic, spacing = 35) {
  const [low, most] = [Math.min(...values), Math.max(...values)];
  const high = most > low ? most : low + 1;
  const scale = isLogarithmic ? Math.log10 : Number;
  const least = (high - low) / Math.min(12, Math.max(2, Math.abs(end - start) / spacing));
  const step = [1, 2, 5, 10].map((factor) => factor * 10 ** Math.floor(Math.log10(least))).find((step) => step >= least) ?? least;
  const powers = Array.from({ length: 25 }, (_, power) => (high / low > 300 ? [1] : [1, 2, 5]).map((factor) => factor * 10 ** (power - 12))).flat();
  const ticks = isLogarithmic ? powers : Array.from({ length: 40 }, (_, place) => (Math.floor(low / step) + place) * step);
  return {
    place: (value) => start + ((end - start) * (scale(value) - scale(low))) / (scale(high) - scale(low)),
    ticks: ticks.filter((tick) => tick >= low - 1e-9 * (high - low) && tick <= high + 1e-9 * (high - low)),
  };
}

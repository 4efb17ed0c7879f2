/** Where a surface ends, amid clutter that happens to lie in line with it. */

/** A surface ends where so many points in a row are within this factor of the spacing further in. */
const END_RUN = 6;
const END_SPACINGS = 5;
/** That spacing is taken over this share of the points. */
const END_SHARE = 0.02;

/** A little beyond the first and the last of the ascending values that are no stragglers. */
export function denseEnds(values: Float64Array): [number, number] {
  return [firstDense(values), -firstDense(values.map((value) => -value).reverse())];
}

function firstDense(values: Float64Array): number {
  const inward = Math.max(2 * END_RUN, Math.floor(END_SHARE * values.length));
  for (let i = 0; i + 2 * inward < values.length; i++) {
    const spacing = (values[i + 2 * inward] - values[i + inward]) / inward;
    const margin = END_SPACINGS * END_RUN * spacing;
    // Rings have no spacing within, and all of it between.
    const mean = (values[values.length - 1] - values[i]) / (values.length - i);
    if (values[i + END_RUN] - values[i] <= Math.max(margin, END_RUN * mean)) {
      return values[i] - END_RUN * Math.max(spacing, mean);
    }
  }
  return values[0] - (values[values.length - 1] - values[0]) / inward;
}

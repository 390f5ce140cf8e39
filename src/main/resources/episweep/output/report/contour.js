// Geometry on a grid whose nodes are at xs[i], ys[j], both ascending.

/** The borders of the cells around some centres. Continuous cells stop at the outer centres. */
function borders(centres, ordinal) {
  const margin = ordinal ? 0.5 : 0;
  const inner = centres.slice(1).map((centre, k) => (centres[k] + centre) / 2);
  return [centres[0] - margin, ...inner, centres.at(-1) + margin];
}

/** Where a quantity that is `a` at `from` and `b` at `to` passes 1; NaN if it does not, or is unknown at an end. */
function crossing(from, to, a, b) {
  return (a > 1) === (b > 1) ? NaN : from + ((to - from) * (1 - a)) / (b - a);
}

/** The level 1 of value(i, j) by marching squares, as segments [x0, y0, x1, y1]. */
function smoothContour(xs, ys, value) {
  const segments = [];
  for (let i = 0; i + 1 < xs.length; i++) {
    for (let j = 0; j + 1 < ys.length; j++) {
      const [a, b, c, d] = [value(i, j), value(i + 1, j), value(i + 1, j + 1), value(i, j + 1)];
      const ends = [
        [crossing(xs[i], xs[i + 1], a, b), ys[j]],
        [xs[i + 1], crossing(ys[j], ys[j + 1], b, c)],
        [crossing(xs[i], xs[i + 1], d, c), ys[j + 1]],
        [xs[i], crossing(ys[j], ys[j + 1], a, d)],
      ].filter(([x, y]) => !Number.isNaN(x + y));
      // At a saddle, the middle of the square decides which corners are joined.
      if (ends.length === 4 && ((a + b + c + d) / 4 > 1) !== (a > 1)) ends.push(ends.shift());
      for (let k = 0; k + 1 < ends.length; k += 2) segments.push([...ends[k], ...ends[k + 1]]);
    }
  }
  return segments;
}

/** The same where an axis has categories, between which nothing can be interpolated: a stroke across each strip. */
function stripContour(x, y, value) {
  const strokes = (along, across, at) => {
    const found = [];
    if (along.ordinal && !across.ordinal) return found;
    across.centres.forEach((_, j) => {
      for (let i = 0; i + 1 < along.centres.length; i++) {
        const place = crossing(along.centres[i], along.centres[i + 1], at(i, j), at(i + 1, j));
        if (Number.isNaN(place)) continue;
        found.push([along.ordinal ? along.borders[i + 1] : place, across.borders[j], across.borders[j + 1]]);
      }
    });
    return found;
  };
  return [
    ...strokes(x, y, value).map(([at, from, to]) => [at, from, at, to]),
    ...strokes(y, x, (j, i) => value(i, j)).map(([at, from, to]) => [from, at, to, at]),
  ];
}

// The bifurcation diagram.

const POINT_NAMES = new Map(Object.entries({
  transcritical_forward: 'forward transcritical',
  transcritical_backward: 'backward transcritical',
  hopf: 'Hopf',
  period_doubling: 'period doubling',
  fold_of_cycles: 'fold of cycles',
}));
const POINT_SYMBOLS = new Map(Object.entries({fold: 'diamond', fold_of_cycles: 'diamond', hopf: 'triangle', threshold: 'rect', unresolved: 'emptyCircle'}));
const LINE_TYPES = {stable: 'solid', unstable: [7, 5], marginal: [2, 3]};

/** A special point closer than this share of the range to an earlier one of its kind gets no label, as in a cascade. */
const CROWDED = 0.08;

const pointName = (point) => `${point.criticality} ${POINT_NAMES.get(point.kind) ?? point.kind}`.trim();

/** A branch's vertices, in intervals of one stability. A marginal vertex is where it changes, and belongs to both sides. */
function stabilityIntervals(letters) {
  const found = [];
  for (let v = 0; v + 1 < letters.length; v++) {
    const ends = letters.slice(v, v + 2);
    const stability = ends.includes('u') ? 'unstable' : ends.includes('s') ? 'stable' : 'marginal';
    if (found.at(-1)?.stability !== stability) found.push({stability, vertices: [v]});
    found.at(-1).vertices.push(v + 1);
  }
  return found;
}

/** The corner of a point at which its label covers least, in shares of the chart. The label then joins the obstacles. */
function freeCorner(x, y, obstacles) {
  const [width, height] = [0.14, 0.13];
  const cost = ([rightward, upward]) => {
    const [farX, farY] = [x + rightward * width, y + upward * height];
    const isUnder = ([u, v]) => (u - x - 0.005 * rightward) * (farX - u) > 0 && (v - y - 0.01 * upward) * (farY - v) > 0;
    return (farX < -0.02 || farX > 1 || farY < 0 ? 1e4 : 0) + obstacles.filter(isUnder).length;
  };
  const corner = [[-1, 1], [1, 1], [-1, -1], [1, -1]].reduce((best, other) => (cost(other) < cost(best) ? other : best));
  for (const k of indices(50)) obstacles.push([x + (corner[0] * width * k) / 50, y + (corner[1] * height * (1 + (k % 3))) / 4]);
  return corner;
}

draw.diagram = (section, {along, title, log, lowest, highest, lines, heights, diagrams}) => {
  if (diagrams.length === 0) return;
  const row = controlRow(section);
  const figure = new Figure(section, 'bifurcations');
  const view = {diagram: 0, x: 0, y: 0, scale: diagrams[0].orbits.values.length > 0 && diagrams[0].points.every((point) => point.heights[0] !== 0) ? 1 : 0};
  const choose = viewChooser(view, redraw);
  const kinds = (diagram) => diagram.points.map(pointName).join(', ') || 'no special point';
  if (diagrams.length > 1) row.append(choose('grid line', diagrams.map((one) => `${one.where}: ${kinds(one)}`), 'diagram'));
  row.append(choose('x', [along, 'R₀']), choose('y', heights));
  if (diagrams.some((one) => one.forced || one.cycles.length > 0)) row.append(choose('scale', ['linear', 'log']));

  const up = (height) => (view.scale === 0 ? height : height > 0 ? scaled(height, true) : NaN);
  const across = (value, r0) => (view.x === 0 ? scaled(value, log) : r0 ?? NaN);

  function branchSeries(branch) {
    const [r0, ys] = [unpack(branch.r0), unpack(branch.heights[view.y])];
    const color = branch.diseaseFree ? BLUE : VERMILION;
    return stabilityIntervals(branch.stability).map(({stability, vertices}) => ({
      ...CURVE, color, clip: false,
      name: `${branch.diseaseFree ? 'disease-free' : 'endemic'}, ${stability}`,
      lineStyle: {type: LINE_TYPES[stability], width: stability === 'stable' ? 2.5 : 2},
      emphasis: {lineStyle: {width: 2.5}},
      data: vertices.map((v) => [across(branch.values[v], r0[v]), up(ys[v]), branch.values[v], r0[v], ys[v]]),
    }));
  }

  /** The envelope of a branch of cycles: one line through their highs and one through their lows. */
  function cycleSeries(branch) {
    const periods = unpack(branch.periods);
    const intervals = stabilityIntervals(branch.stability).filter(({stability}) => stability !== 'marginal');
    return [branch.highs, branch.lows].map((side) => unpack(side[view.y])).flatMap((ys) => intervals.map(({stability, vertices}) => ({
      ...CURVE, color: GREEN, clip: false, name: `cycle, ${stability}`,
      lineStyle: {type: LINE_TYPES[stability], width: stability === 'stable' ? 2.5 : 1.5},
      emphasis: {lineStyle: {width: 2.5}},
      data: vertices.map((v) => [scaled(branch.values[v], log), up(ys[v]), branch.values[v], NaN, ys[v], periods[v]]),
    })));
  }

  function orbitSeries({values, counts, dots}) {
    const ys = unpack(dots);
    const xs = values.flatMap((value, k) => Array(counts[k]).fill(scaled(value, log)));
    const data = xs.map((x, k) => [x, up(ys[k])]);
    return data.length === 0 ? [] : [{type: 'scatter', name: 'orbit', z: 3, silent: true, progressive: 0, symbolSize: 2, itemStyle: {color: INK, opacity: 0.8}, tooltip: {show: false}, data}];
  }

  /** @param {number[][]} taken what a label should not cover @param {number[]} xEnds @param {number[]} yEnds */
  function pointSeries(points, taken, xEnds, yEnds) {
    const share = (value, [low, high]) => (value - low) / (high - low || 1);
    const obstacles = taken.map(([x, y]) => [share(x, xEnds), share(y, yEnds)]);
    const dots = points.map((point, k) => {
      const [x, y] = [across(point.value, point.r0), [up(point.heights[view.y] ?? NaN), yEnds[0]].find(Number.isFinite)];
      const isCrowded = points.slice(0, k).some((other) => other.kind === point.kind && point.kind.match(/cycles|doubling/) && Math.abs(share(across(other.value, other.r0), xEnds) - share(x, xEnds)) < CROWDED);
      const text = `${pointName(point)}\n${view.x === 0 ? `${along} = ${brief(point.value, 4)}` : `R₀ = ${brief(point.r0, 4)}`}`;
      const [rightward, upward] = freeCorner(share(x, xEnds), share(y, yEnds), obstacles);
      return {
        name: String(k),
        value: [x, y, point.value, point.r0, point.heights[view.y]],
        symbol: POINT_SYMBOLS.get(point.kind) ?? 'circle',
        label: {show: !isCrowded, formatter: () => text, align: rightward > 0 ? 'left' : 'right', position: [5.5 + 9 * rightward, upward > 0 ? -28 : 12]},
      };
    });
    return {
      type: 'scatter', name: 'special point', z: 5, symbolSize: 11, itemStyle: {color: INK, opacity: 1}, data: dots,
      label: {show: true, color: INK, lineHeight: 14, textBorderColor: '#fff', textBorderWidth: 3},
      labelLayout: {moveOverlap: 'shiftY'},
    };
  }

  function redraw() {
    const diagram = diagrams[view.diagram];
    const cycles = view.x === 0 ? diagram.cycles.flatMap(cycleSeries) : [];
    const orbits = view.x === 0 && view.y === 0 ? orbitSeries(diagram.orbits) : [];
    const series = [...diagram.branches.flatMap(branchSeries), ...cycles].filter((one) => view.scale === 0 || one.data.some(isFinitePoint));
    const vertices = [...series, ...orbits].flatMap((one) => one.data);
    const ends = view.x === 0 ? [scaled(lowest, log), scaled(highest, log)] : extent(vertices.map(([x]) => x));
    const [bottom, top] = extent(vertices.map(([, y]) => y));
    const isStill = !diagram.forced && cycles.length === 0;
    const height = numberAxis('y', isStill ? `${heights[view.y]} at equilibrium` : heights[view.y], {log: view.scale === 1}, {...GRID_LINES, scale: view.scale === 1});
    // The disease-free branch would hide under the axis.
    if (bottom === 0 && view.scale === 0) Object.assign(height, {min: -0.05 * (top || 1)}).axisLabel.showMinLabel = false;
    const describe = (items) => {
      const [, , value, r0] = items[0].value;
      const period = (item) => (item.value[5] ? `, period ${brief(item.value[5], 4)}` : '');
      const name = (item) => (item.seriesType === 'line' ? item.seriesName + period(item) : pointName(diagram.points[Number(item.name)]));
      const isHere = (item) => item.value[2] === value;
      return [[along, brief(value)], ['R₀', brief(r0)], ...items.filter(isHere).map((item) => [name(item), brief(item.value[4] ?? NaN)])];
    };
    const remark = (point) => {
      const more = [point.frequency && `period ${brief((2 * Math.PI) / point.frequency, 4)}`, point.note].filter(Boolean);
      const r0 = point.r0 === null ? [] : [`R₀ = ${brief(point.r0)}`];
      return `${pointName(point)} at ${along} = ${brief(point.value, 6)} (${[...r0, ...more].join(', ') || 'no R₀'})`;
    };
    const subject = isStill ? 'Equilibria' : diagram.forced ? 'The long run' : 'Equilibria and cycles';
    figure.draw({
      title: heading(diagram.where ? `${subject} at ${diagram.where}` : subject, {left: 75}),
      legend: {left: 75, top: 26, itemGap: 18, itemWidth: 30, itemStyle: {opacity: 0}, selectedMode: false, data: [...new Set(series.map((one) => one.name))].sort()},
      grid: {left: 80, right: 24, top: 62, bottom: 52},
      xAxis: view.x === 0 ? numberAxis('x', title, {log, ends}) : numberAxis('x', decidingR0().title, {}, {scale: true}),
      yAxis: height,
      tooltip: tooltip('axis', describe),
      series: [...series, ...orbits, pointSeries(diagram.points, vertices, ends, view.scale === 0 ? [0, Math.max(0, top)] : [bottom, top])],
    }, 420, [
      series.length === 0 ? 'No branch of equilibria was found in this range.' : 'Solid lines are stable and dashed ones unstable.',
      cycles.length > 0 && 'A cycle is drawn by its highest and its lowest value.',
      orbits.length > 0 && 'The dots are the orbit diagram: the run, once it has settled, at the start of each period of the forcing. Each run goes on from the end of the one to its left.',
      !diagram.forced && result('long_run_r0') && 'The rates are those after the last change.',
      diagram.points.length > 0 ? `Special points: ${diagram.points.map(remark).join('; ')}.` : 'There is no special point in this range.',
      lines > diagrams.length && `Drawn for ${diagrams.length} of the ${count(lines)} grid lines, a typical one for each sequence of special points; bifurcations.csv has the points of all.`,
    ]);
  }

  redraw();
};

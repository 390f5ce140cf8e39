// The bifurcation diagram.

const POINT_NAMES = new Map(Object.entries({
  transcritical_forward: 'forward transcritical',
  transcritical_backward: 'backward transcritical',
  hopf: 'Hopf',
}));
const POINT_SYMBOLS = new Map(Object.entries({fold: 'diamond', hopf: 'triangle', threshold: 'rect', unresolved: 'emptyCircle'}));
const LINE_TYPES = {stable: 'solid', unstable: [7, 5], marginal: [2, 3]};

const pointName = (point) => POINT_NAMES.get(point.kind) ?? point.kind;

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
  const view = {diagram: 0, x: 0, y: 0};
  const choose = viewChooser(view, redraw);
  const kinds = (diagram) => diagram.points.map(pointName).join(', ') || 'no special point';
  if (diagrams.length > 1) row.append(choose('grid line', diagrams.map((one) => `${one.where}: ${kinds(one)}`), 'diagram'));
  row.append(choose('x', [along, 'R₀']), choose('y', heights));

  const across = (value, r0) => (view.x === 0 ? scaled(value, log) : r0 ?? NaN);

  function branchSeries(branch) {
    const [r0, ys] = [unpack(branch.r0), unpack(branch.heights[view.y])];
    const color = branch.diseaseFree ? BLUE : VERMILION;
    return stabilityIntervals(branch.stability).map(({stability, vertices}) => ({
      ...CURVE, color, clip: false,
      name: `${branch.diseaseFree ? 'disease-free' : 'endemic'}, ${stability}`,
      lineStyle: {type: LINE_TYPES[stability], width: stability === 'stable' ? 2.5 : 2},
      emphasis: {lineStyle: {width: 2.5}},
      data: vertices.map((v) => [across(branch.values[v], r0[v]), ys[v], branch.values[v], r0[v]]),
    }));
  }

  /** @param {number[][]} taken what a label should not cover @param {number[]} xEnds @param {number[]} yEnds */
  function pointSeries(points, taken, xEnds, yEnds) {
    const share = (value, [low, high]) => (value - low) / (high - low || 1);
    const obstacles = taken.map(([x, y]) => [share(x, xEnds), share(y, yEnds)]);
    const dots = points.map((point, k) => {
      const [x, y] = [across(point.value, point.r0), point.heights[view.y] ?? yEnds[0]];
      const text = `${pointName(point)}\n${view.x === 0 ? `${along} = ${brief(point.value, 4)}` : `R₀ = ${brief(point.r0, 4)}`}`;
      const [rightward, upward] = freeCorner(share(x, xEnds), share(y, yEnds), obstacles);
      return {
        name: String(k),
        value: [x, y, point.value, point.r0],
        symbol: POINT_SYMBOLS.get(point.kind) ?? 'circle',
        label: {formatter: () => text, align: rightward > 0 ? 'left' : 'right', position: [5.5 + 9 * rightward, upward > 0 ? -28 : 12]},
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
    const series = diagram.branches.flatMap(branchSeries);
    const vertices = series.flatMap((one) => one.data);
    const ends = view.x === 0 ? [scaled(lowest, log), scaled(highest, log)] : extent(vertices.map(([x]) => x));
    const [bottom, top] = extent(vertices.map(([, y]) => y));
    const height = numberAxis('y', `${heights[view.y]} at equilibrium`, {}, GRID_LINES);
    // The disease-free branch would hide under the axis.
    if (bottom === 0) Object.assign(height, {min: -0.05 * (top || 1)}).axisLabel.showMinLabel = false;
    const describe = (items) => {
      const [, y, value, r0] = items[0].value;
      const name = (item) => (item.seriesType === 'line' ? item.seriesName : pointName(diagram.points[Number(item.name)]));
      const isHere = (item) => item.value[2] === value;
      return [[along, brief(value)], ['R₀', brief(r0)], ...items.filter(isHere).map((item) => [name(item), brief(item.value[1] ?? y)])];
    };
    const remark = (point) => {
      const more = [point.frequency && `period ${brief((2 * Math.PI) / point.frequency, 4)}`, point.note].filter(Boolean);
      const r0 = point.r0 === null ? [] : [`R₀ = ${brief(point.r0)}`];
      return `${pointName(point)} at ${along} = ${brief(point.value, 6)} (${[...r0, ...more].join(', ') || 'no R₀'})`;
    };
    figure.draw({
      title: heading(diagram.where ? `Equilibria at ${diagram.where}` : 'Equilibria', {left: 75}),
      legend: {left: 75, top: 26, itemGap: 18, itemWidth: 30, itemStyle: {opacity: 0}, selectedMode: false, data: [...new Set(series.map((one) => one.name))].sort()},
      grid: {left: 80, right: 24, top: 62, bottom: 52},
      xAxis: view.x === 0 ? numberAxis('x', title, {log, ends}) : numberAxis('x', result('r0').title, {}, {scale: true}),
      yAxis: height,
      tooltip: tooltip('axis', describe),
      series: [...series, pointSeries(diagram.points, vertices, ends, [0, Math.max(0, top)])],
    }, 420, [
      series.length === 0 ? 'No branch of equilibria was found in this range.' : 'Solid lines are stable and dashed ones unstable.',
      diagram.points.length > 0 ? `Special points: ${diagram.points.map(remark).join('; ')}.` : 'There is no special point in this range.',
      lines > diagrams.length && `Drawn for ${diagrams.length} of the ${count(lines)} grid lines, a typical one for each sequence of special points; bifurcations.csv has the points of all.`,
    ]);
  }

  redraw();
};

// The fit: its estimates, each series beside the model with its residuals, the profiles, and the pairs of draws.

/** A line of a tooltip. */
const timeFact = (time) => (data.start ? ['date', dateOf(time)] : [data.time, brief(time)]);

/** The area between two curves. The corners are its data, so that the axes make room for it. */
function bandSeries(times, low, high, color, opacity, more) {
  const known = indices(times.length).filter((k) => Number.isFinite(low[k] + high[k]));
  const outline = [...known.map((k) => [times[k], low[k]]), ...known.reverse().map((k) => [times[k], high[k]])];
  const renderItem = ({dataIndex}, api) =>
    (dataIndex === 0 ? {type: 'polygon', shape: {points: outline.map(api.coord)}, style: {fill: color, opacity}} : null);
  return {type: 'custom', renderItem, data: outline, color, clip: true, silent: true, tooltip: {show: false}, z: 1, ...more};
}

/** Values above 0 that span more than this factor are drawn in logarithms. */
const isWide = ([low, high]) => low > 0 && high > 30 * low;

draw.fit = (section, {fits, count: all}) => {
  const controls = controlRow(section);
  const summary = section.appendChild(element('p', {className: 'details'}));
  const table = section.appendChild(element('table', {className: 'estimates'}));
  const figures = new Map();
  const figure = (name) => {
    if (!figures.has(name)) figures.set(name, new Figure(section, name));
    figures.get(name).root.hidden = false;
    return figures.get(name);
  };
  const show = (k) => {
    const fit = fits[k];
    figures.forEach((one) => (one.root.hidden = true));
    summary.textContent = [
      `${count(fit.observations)} observations.`,
      fit.logLikelihood === null ? 'The fit failed.' : `The log-likelihood is ${brief(fit.logLikelihood, 6)}, and the AIC ${brief(fit.aic, 6)}.`,
      fit.converged ? 'Independent starts agree on the optimum.' : 'It did not converge.',
      all > fits.length && `The first ${fits.length} of ${count(all)} fits are shown.`,
      data.fit.seriesCount > fit.series.length && `${fit.series.length} of ${data.fit.seriesCount} series are drawn.`,
    ].filter(Boolean).join(' ');
    const end = (value) => (value === null ? '?' : brief(value, 4));
    table.replaceChildren(tableRow('th', ['parameter', 'estimate', '95% interval', '']), ...fit.estimates.map(({name, estimate, low, high, note}) =>
      tableRow('td', [name, brief(estimate, 4), low === null && high === null ? 'not identifiable' : `${end(low)} to ${end(high)}`, note])));
    fit.series.forEach((series, s) => drawSeries(figure(`series-${s + 1}`), series));
    if (fit.logLikelihood === null) return;
    drawProfiles(figure('profiles'), fit.estimates.filter((estimate) => estimate.at.length > 1));
    if (fit.draws.length > 0) drawPairs(figure('draws'), fit.draws.map(unpack), fit.estimates);
  };
  if (fits.length > 1) controls.append(chooser('fit', fits.map((fit) => fit.name), 0, show));
  show(0);
};

function drawSeries(figure, series) {
  const [times, observed, fitted, low, high, residual] =
    ['t', 'observed', 'fitted', 'low', 'high', 'residual'].map((column) => unpack(series[column]));
  const pairs = (values) => Array.from(values, (value, k) => [times[k], value]);
  const dots = {type: 'scatter', symbolSize: times.length > 200 ? 3 : 6, color: INK, z: 3};
  const upper = timeAxis(times.at(-1));
  const rules = {silent: true, symbol: 'none', label: {show: false}, lineStyle: {color: SOFT}, data: [{yAxis: -2}, {yAxis: 2}]};
  const reach = Math.max(3, Math.ceil(extent(residual.map(Math.abs))[1]));
  const describe = ({dataIndex: k}) => [
    timeFact(times[k]), ['observed', brief(observed[k], 6)], ['fitted', brief(fitted[k])],
    ['95% of new observations', `${brief(low[k])} to ${brief(high[k])}`], ['residual', brief(residual[k], 3)],
  ];
  figure.draw({
    title: heading(series.name),
    grid: [{left: 76, right: 36, top: 32, height: 220}, {left: 76, right: 36, top: 272, height: 80}],
    xAxis: [{...upper, name: '', axisLabel: {show: false}}, timeAxis(times.at(-1), {gridIndex: 1})],
    yAxis: [
      numberAxis('y', series.cumulative ? `increase of ${series.name}` : series.name, {}, GRID_LINES),
      numberAxis('y', 'residual', {ends: [-reach, reach]}, {gridIndex: 1, interval: reach}),
    ],
    tooltip: tooltip('item', describe),
    series: [
      bandSeries(times, low, high, SKY, 0.3),
      {...CURVE, color: BLUE, silent: true, data: pairs(fitted)},
      {...dots, data: pairs(observed)},
      {...dots, xAxisIndex: 1, yAxisIndex: 1, data: pairs(residual), markLine: rules},
    ],
  }, 400, [
    `Dots are the data and the line is the fit. The band holds 95% of new observations under ${series.noise} noise.`,
    'Residuals are in standard deviations: long runs on one side, or many beyond ±2, show a model that misses something.',
    series.count > times.length && `Thinned from ${count(series.count)} observations to ${count(times.length)}.`,
  ]);
}

function drawProfiles(figure, estimates) {
  const columns = 3;
  const floor = -2 * data.fit.threshold;
  const panels = estimates.map((estimate, p) => {
    const log = isWide(extent(estimate.at));
    const falls = unpack(estimate.fall);
    const own = {xAxisIndex: p, yAxisIndex: p};
    const color = estimate.low === null || estimate.high === null ? VERMILION : BLUE;
    const rule = {silent: true, symbol: 'none', label: {show: false}, lineStyle: {color: SOFT}, data: [{yAxis: -data.fit.threshold}]};
    const points = estimate.at.map((value, k) => [scaled(value, log), falls[k], value]);
    return {
      grid: {left: `${((p % columns) * 97) / columns + 7.5}%`, width: `${97 / columns - 7}%`, top: 32 + 170 * Math.floor(p / columns), height: 110},
      xAxis: numberAxis('x', shorten(estimate.name, 42), {log, ends: log ? extent(points.map(([x]) => x)) : undefined}, {gridIndex: p, scale: true, splitNumber: 3}),
      yAxis: numberAxis('y', '', {ends: [Math.floor(floor), 0]}, {gridIndex: p, interval: 2}),
      series: {...CURVE, ...own, name: estimate.name, color, showSymbol: true, symbol: 'circle', data: points, markLine: rule},
    };
  });
  const all = (part) => panels.map((panel) => panel[part]);
  figure.draw({
    title: heading('Profiles: the log-likelihood less its maximum'),
    grid: all('grid'), xAxis: all('xAxis'), yAxis: all('yAxis'), series: all('series'),
    tooltip: tooltip('item', ({seriesName, value}) => [[seriesName, brief(value[2])], ['less the maximum', brief(value[1], 3)]]),
  }, 26 + 170 * Math.ceil(estimates.length / columns), [
    'Each quantity is held in turn while the others are fitted again. Its 95% interval is where the curve is above the dashed line.',
    panels.some(({series}) => series.color === VERMILION) && 'Red marks those that the data do not identify.',
  ]);
}

/** How many values fall in each of some equal bins, as the outline of a histogram. */
function histogram(values, [low, high]) {
  const bins = 20;
  const counts = new Array(bins).fill(0);
  for (const value of values) counts[Math.min(bins - 1, Math.floor((bins * (value - low)) / (high - low)))]++;
  return counts.flatMap((height, bin) => [bin, bin + 1].map((edge) => [low + (edge * (high - low)) / bins, height]));
}

function drawPairs(figure, draws, estimates) {
  const size = draws.length;
  const cell = Math.min(190, Math.floor(760 / size));
  const logs = draws.map((values) => isWide(extent(values)));
  const places = draws.map((values, j) => Array.from(values, (value) => scaled(value, logs[j])));
  const cells = indices(size).flatMap((row) => indices(row + 1).map((column) => ({row, column})));
  const axis = (side, j, gridIndex, labelled) => {
    const made = numberAxis(side, labelled ? shorten(estimates[j].name, Math.floor(cell / 7)) : '', {log: logs[j], ends: extent(places[j])}, {gridIndex, splitNumber: 2});
    return {...made, axisLabel: {...made.axisLabel, show: labelled, showMinLabel: false, showMaxLabel: false}, axisTick: {show: false}};
  };
  figure.draw({
    title: heading('Draws from the posterior'),
    grid: cells.map(({row, column}) => ({left: `${9 + (column * 88) / size}%`, width: `${88 / size - 2}%`, top: 32 + row * cell, height: cell - 14})),
    xAxis: cells.map(({row, column}, g) => axis('x', column, g, row === size - 1)),
    yAxis: cells.map(({row, column}, g) => (row === column ? {gridIndex: g, show: false} : axis('y', row, g, column === 0))),
    series: cells.map(({row, column}, g) => ({
      xAxisIndex: g, yAxisIndex: g, color: BLUE, silent: true,
      ...(row === column
        ? {...CURVE, lineStyle: {width: 0}, areaStyle: {opacity: 0.5}, data: histogram(places[row], extent(places[row]))}
        : {type: 'scatter', symbolSize: 3, itemStyle: {opacity: 0.35}, data: places[column].map((x, k) => [x, places[row][k]])}),
    })),
  }, 72 + size * cell, [
    'A thin slanted cloud shows two parameters that trade against each other.',
    data.fit.drawCount > draws[0].length && `${count(draws[0].length)} of ${count(data.fit.drawCount)} draws are shown.`,
    data.fit.unknownCount > size && `The first ${size} of ${data.fit.unknownCount} unknowns are shown.`,
  ]);
}

// The replicates of each typical point: the distribution of their final sizes, beside a fan of their courses.

draw.chance = (section, points) => points.forEach((point) => drawReplicates(section, point));

const percent = (share) => `${brief(100 * share, 3)}%`;

/** The bars of a histogram, as shares of the replicates that have a value. */
function sizeBars({low, width, whole, counts, counted}) {
  const start = (k) => low + k * width;
  const edge = (k) => start(k) - (whole ? 0.5 : 0);
  const paint = (_, {value, coord}) => {
    const [left, top] = coord([edge(value(2)), value(1)]);
    const [right, bottom] = coord([edge(value(2) + 1), 0]);
    const height = value(1) > 0 ? Math.max(1, bottom - top) : 0;
    return {type: 'rect', shape: {x: left, y: bottom - height, width: Math.max(1, right - left - 0.5), height}, style: {fill: BLUE}};
  };
  const last = (k) => start(k + 1) - (whole ? 1 : 0);
  return {
    ends: [edge(0), edge(counts.length)],
    series: {type: 'custom', renderItem: paint, data: counts.map((n, k) => [edge(k + 0.5), (100 * n) / counted, k])},
    describe: (k) => [
      ['value', last(k) > start(k) ? `${brief(start(k))} to ${brief(last(k))}` : brief(start(k))],
      ['replicates', `${count(counts[k])} (${percent(counts[k] / counted)})`],
    ],
  };
}

/** Two bands of quantiles, some single replicates, the median and the course without chance. */
function fanCurves({end, bands, singles, meanField}) {
  const quantiles = bands.map(unpack);
  const time = (k) => (end * k) / (quantiles[0].length - 1);
  const points = (values) => Array.from(values, (value, k) => [time(k), value]);
  const right = {xAxisIndex: 1, yAxisIndex: 1, silent: true};
  const curve = (name, values, color, lineStyle) => ({...CURVE, ...right, name, color, lineStyle, emphasis: {disabled: true}, data: points(values)});
  const band = (name, lower, upper, color) => {
    const outline = [...points(lower), ...points(upper).reverse()].filter(([, value]) => Number.isFinite(value));
    const paint = (_, {coord}) => ({type: 'polygon', shape: {points: outline.map((point) => coord(point))}, style: {fill: color}});
    return {...right, type: 'custom', name, color, z: 1, renderItem: paint, data: [[0, Math.max(0, extent(upper)[1])]]};
  };
  const withoutChance = unpack(meanField);
  const between = (lower, upper, k) => `${brief(quantiles[lower][k])} to ${brief(quantiles[upper][k])}`;
  return {
    series: [
      band('95%', quantiles[0], quantiles[4], '#dcedf8'),
      band('50%', quantiles[1], quantiles[3], '#a9d3ee'),
      ...singles.map((single) => curve('replicates', unpack(single), SOFT, {width: 0.6, opacity: 0.55})),
      curve('median', quantiles[2], BLUE, {width: 2.2}),
      curve('without chance', withoutChance, VERMILION, {width: 2, type: 'dashed'}),
    ],
    describe: (k) => [
      [data.time, brief(time(k))], ['median', brief(quantiles[2][k])], ['50% of replicates', between(1, 3, k)],
      ['95% of replicates', between(0, 4, k)], ['without chance', brief(withoutChance[k])],
    ],
  };
}

function drawReplicates(section, point) {
  const {sizes, fan} = point;
  const bars = sizeBars(sizes);
  const curves = fanCurves(fan);
  const verdict = [
    point.regime, point.r0 !== null && `R₀ = ${brief(point.r0, 4)}`,
    point.outbreak !== null && `chance of a major outbreak ${percent(point.outbreak)}`,
  ];
  const runs = point.replicates > 1 ? `runs ${point.firstRun} to ${point.firstRun + point.replicates - 1}` : `run ${point.firstRun}`;
  const describe = (items) => {
    const onCurve = items.find((item) => item.seriesType === 'line');
    return onCurve ? curves.describe(onCurve.dataIndex) : bars.describe(items[0].dataIndex);
  };
  const panel = (left, width) => ({left, width, top: 78, bottom: 48});
  const sizeAxis = numberAxis('x', sizes.title, {ends: bars.ends}, {minInterval: sizes.whole ? 1 : 0});
  Object.assign(sizeAxis.axisLabel, {showMinLabel: false, showMaxLabel: false});
  new Figure(section, `replicates-${point.firstRun}`).draw({
    title: heading(verdict.filter(Boolean).join(', ') || 'replicates', {
      textStyle: {fontSize: 14, color: INK}, itemGap: 12, subtextStyle: {color: SOFT},
      subtext: shorten(`${runs}${point.point ? `: ${point.point}` : ''}`, 150),
    }),
    legend: {
      left: '51%', top: 50, padding: 0, itemWidth: 16, itemHeight: 10,
      data: [
        ...['95%', '50%'].map((name) => ({name, icon: 'rect'})),
        ...['replicates', 'median', 'without chance'].map((name) => ({name, itemStyle: {opacity: 0}})),
      ],
    },
    grid: [panel('8%', '33%'), panel('51%', '46.5%')],
    xAxis: [sizeAxis, numberAxis('x', data.time, {ends: [0, fan.end]}, {gridIndex: 1})],
    yAxis: [
      numberAxis('y', 'share of replicates (%)', {}, {nameGap: 40, splitNumber: 4, ...GRID_LINES}),
      numberAxis('y', fan.title, {}, {gridIndex: 1, splitNumber: 4, ...GRID_LINES}),
    ],
    tooltip: tooltip('axis', describe),
    series: [bars.series, ...curves.series],
  }, 330, [
    point.why,
    `The bars count ${count(sizes.counted)} of the ${count(point.replicates)} replicates.`,
    `The bands hold the middle 50% and 95% of the first ${count(fan.count)} at each time, those that died out included.`,
  ]);
}

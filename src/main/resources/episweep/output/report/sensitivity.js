// The sensitivity indices with their intervals, and the summary of the outputs.

const METHODS = new Map(Object.entries({
  prcc: {name: 'PRCC', color: GREEN, panel: 0, shift: 0},
  sobol_first: {name: 'Sobol, first order', color: SKY, panel: 1, shift: -0.19},
  sobol_total: {name: 'Sobol, total', color: BLUE, panel: 1, shift: 0.19},
}));
const MOST_PARAMETERS = 40;

/** The rows of a table as objects. */
function records(columns, rows) {
  return rows.map((row) => Object.fromEntries(columns.map((column, c) => [column, row[c]])));
}

const indicesOf = (scenario) => records(data.sensitivity.indexColumns, scenario.indices);

/** A parameter's total Sobol index among some indices, or else the size of its PRCC. */
function weight(found, parameter) {
  const estimate = (method) => found.find((index) => index.parameter === parameter && index.method === method)?.estimate;
  return estimate('sobol_total') ?? Math.abs(estimate('prcc') ?? 0);
}

/** How much a parameter matters to the first output, in the first scenario. */
function importance(parameter) {
  const all = indicesOf(data.sensitivity.scenarios[0]);
  return weight(all.filter((index) => index.output === all[0].output), parameter);
}

/** A bar to each estimate, and a whisker over its interval. */
function indexSeries(method, found, parameters) {
  const {name, color, panel, shift} = METHODS.get(method);
  const own = found.filter((index) => index.method === method && index.estimate !== null && parameters.includes(index.parameter));
  const renderItem = ({dataIndex}, api) => {
    const {parameter, estimate, low, high} = own[dataIndex];
    const band = api.size([0, 1])[1];
    const x = (value) => api.coord([value, 0])[0];
    const y = api.coord([0, parameters.indexOf(parameter)])[1] + shift * band;
    const height = (shift === 0 ? 0.56 : 0.34) * band;
    const shape = {x: Math.min(x(0), x(estimate)), y: y - height / 2, width: Math.abs(x(estimate) - x(0)), height};
    const whisker = `M${x(low)} ${y - 4}v8m0 -4H${x(high)}m0 -4v8`;
    const children = [{type: 'rect', shape, style: {fill: color}}];
    return {type: 'group', children: low === null || high === null ? children : [...children, stroke(whisker, INK, 1.2)]};
  };
  return {
    type: 'custom', name, color, xAxisIndex: panel, yAxisIndex: panel, renderItem, encode: {x: [1, 2, 3], y: 0},
    data: own.map((index) => ({index, value: [parameters.indexOf(index.parameter), index.estimate, index.low, index.high]})),
  };
}

function drawIndices(figure, found, title, more) {
  const all = [...new Set(found.map((index) => index.parameter))].sort((a, b) => weight(found, b) - weight(found, a));
  const parameters = all.slice(0, MOST_PARAMETERS);
  const methods = [...METHODS.keys()].filter((method) => found.some((index) => index.method === method));
  const sobol = found.filter((index) => index.method !== 'prcc').flatMap(({low, estimate, high}) => [low, estimate, high]);
  const [least, most] = extent(sobol);
  const panels = [{title: 'partial rank correlation coefficient', ends: [-1, 1]}];
  if (sobol.length > 0) {
    panels.push({title: 'share of the variance', ends: [Math.min(0, Math.floor(least * 5 + 0.05) / 5), Math.max(0.2, Math.ceil(most * 5) / 5)]});
  }
  const width = 100 / panels.length;
  const describe = ({seriesName, data: {index}}) => [
    ['parameter', index.parameter], [seriesName, brief(index.estimate, 4)],
    ['95% interval', index.low === null ? 'none' : `${brief(index.low, 4)} to ${brief(index.high, 4)}`],
    ...(index.p_value === null ? [] : [['p', brief(index.p_value, 2)]]), ['n', count(index.n)],
  ];
  const notes = [...new Set(found.map((index) => index.note))].filter(Boolean).map((note) => {
    const whose = [...new Set(found.filter((index) => index.note === note).map((index) => index.parameter))];
    return `${whose.length === all.length ? 'Note' : whose.join(', ')}: ${note}.`;
  });
  figure.draw({
    title: heading(title),
    legend: {right: 10, top: 24, selectedMode: false, itemWidth: 14, itemHeight: 12, icon: 'rect'},
    grid: panels.map((_, p) => ({left: `${p * width + 12}%`, width: `${width - 14}%`, top: 54, bottom: 52})),
    xAxis: panels.map(({title: name, ends}, p) => numberAxis('x', name, {ends}, {gridIndex: p, splitLine: {show: true, lineStyle: {color: '#e8ebee'}}})),
    yAxis: panels.map((_, p) => ({
      type: 'category', gridIndex: p, data: parameters, inverse: true, axisTick: {show: false},
      axisLabel: {color: INK, fontSize: 13, formatter: (name) => shorten(name, 15)},
    })),
    tooltip: tooltip('item', describe),
    series: methods.map((method) => indexSeries(method, found, parameters)),
  }, 120 + 36 * parameters.length, [
    'Whiskers are 95% intervals. A PRCC gives the direction and the strength of a monotone effect.',
    sobol.length > 0 && 'A first-order Sobol index is what a parameter explains alone; the total one includes its interactions.',
    all.length > parameters.length && `The ${parameters.length} largest of ${all.length} are drawn.`,
    ...notes, ...more,
  ]);
}

function summaryRows(scenario) {
  const isShare = (row) => /^(regime|outcome)_/.test(row.output) && !result(row.output);
  const rows = records(data.sensitivity.summaryColumns, scenario.summary).filter((row) => !isShare(row) || row.mean > 0);
  const cells = (row) => {
    const figures = isShare(row) ? [row.mean] : [row.mean, row.sd, row.q025, row.median, row.q975];
    return [row.output, count(row.n), count(row.missing), ...figures.map((figure) => (figure === null ? '' : brief(figure, 4)))];
  };
  return [tableRow('th', ['output', 'runs', 'missing', 'mean', 'sd', '2.5%', 'median', '97.5%']), ...rows.map((row) => tableRow('td', cells(row)))];
}

draw.sensitivity = (section, {count: total, cut, scenarios}) => {
  const outputs = [...new Set(indicesOf(scenarios[0]).map((index) => index.output))];
  const row = controlRow(section);
  const figure = outputs.length > 0 && new Figure(section, 'sensitivity');
  const table = section.appendChild(element('table', {className: 'summary'}));
  const view = {output: 0, scenario: 0};
  const choose = viewChooser(view, redraw);
  if (outputs.length > 1) row.append(choose('output', outputs));
  if (scenarios.length > 1) row.append(choose('scenario', scenarios.map((scenario) => scenario.name)));

  function redraw() {
    const scenario = scenarios[view.scenario];
    const output = outputs[view.output];
    if (scenario.summary.length > 0) table.replaceChildren(...summaryRows(scenario));
    if (!figure) return;
    drawIndices(figure, indicesOf(scenario).filter((index) => index.output === output), `Sensitivity of ${output}${scenario.name ? ` at ${scenario.name}` : ''}`, [
      total > scenarios.length && `Thinned to ${count(scenarios.length)} of the ${count(total)} scenarios; sensitivity.csv has all.`,
      cut && 'Only the first rows of sensitivity.csv are shown, so some outputs or parameters are missing.',
    ]);
  }

  redraw();
};

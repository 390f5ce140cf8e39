// A result of the typical runs for each level of a dimension.

/** More levels than this are drawn as lines, since their bars would be too thin to compare. */
const MOST_BARS = 100;

draw.levels = (section, {runs, dimensions}) => {
  const row = controlRow(section);
  const figure = new Figure(section, 'levels');
  const view = {dimension: 0, result: 0};

  function showControls() {
    const chooseDimension = (k) => {
      Object.assign(view, {dimension: k, result: 0});
      showControls();
    };
    const results = dimensions[view.dimension].results.map((result) => result.name);
    row.replaceChildren(viewChooser(view, redraw)('result', results));
    if (dimensions.length > 1) row.append(chooser('by', dimensions.map(({name}) => name), view.dimension, chooseDimension));
    redraw();
  }

  function redraw() {
    const {name, levels, results} = dimensions[view.dimension];
    const result = results[view.result];
    const label = ({run, point}) => shorten(`run ${run}${point ? `: ${point}` : ''}`, 70);
    const style = levels.length * runs.length > MOST_BARS ? CURVE : {type: 'bar', barGap: 0, barMaxWidth: 60};
    const series = runs.flatMap((run, k) => (result.values[k] === null ? [] : [{
      ...style, name: label(run), color: PALETTE[k], emphasis: {disabled: true}, data: Array.from(unpack(result.values[k])),
    }]));
    const legendRows = Math.ceil(series.reduce((sum, one) => sum + 40 + 6.5 * one.name.length, 0) / 800);
    const top = 40 + 24 * legendRows;
    figure.draw({
      title: heading(`${result.title}, by ${name}`),
      legend: {left: 80, top: 28, padding: 0, itemWidth: 14, itemHeight: 12, icon: 'rect'},
      grid: {left: 80, right: 16, top, bottom: 52},
      xAxis: levelAxis(name, levels, {nameGap: 32}),
      yAxis: numberAxis('y', result.name, {}, {nameGap: 62, splitNumber: 4, ...GRID_LINES}),
      tooltip: tooltip('axis', (items) => [[name, items[0].name], ...items.map((item) => [item.seriesName, brief(item.value)])]),
      series,
    }, top + 270, runs.map(({run, why}) => why.replace(/^This( run)?/, `Run ${run}`)));
  }

  showControls();
};

// The scenarios of a fit with draws: for each, the median run and the bands that hold half and 95% of the draws.

draw.fans = (section, {scenarios, curves, end, draws, count: all}) => {
  const view = {curve: 0, log: false};
  const controls = controlRow(section);
  const figure = new Figure(section, 'scenarios');
  const redraw = () => {
    const fans = scenarios.map(({fans}) => fans[view.curve].map(unpack));
    const times = indices(fans[0][0].length).map((k, _, every) => (end * k) / (every.length - 1));
    // A logarithmic axis shows six powers of ten, since an outbreak that has died goes on falling for ever.
    const top = extent(fans.flatMap((fan) => extent(fan[4])))[1];
    const place = (values) => values.map((value) => (view.log ? Math.log10(Math.max(value, top / 1e6)) : value));
    const names = scenarios.map(({name}) => name || 'as fitted');
    const series = fans.map((fan) => fan.map(place)).flatMap(([lowest, lower, median, upper, highest], s) => [
      bandSeries(times, lowest, highest, PALETTE[s], 0.15, {name: names[s]}),
      bandSeries(times, lower, upper, PALETTE[s], 0.25, {name: names[s]}),
      {...CURVE, name: names[s], color: PALETTE[s], emphasis: {disabled: true}, data: times.map((time, k) => [time, median[k]])},
    ]);
    const describe = (items) => {
      const k = nearest(times, items[0].value[0]);
      const range = (fan) => `${brief(fan[2][k], 3)} (${brief(fan[0][k], 3)} to ${brief(fan[4][k], 3)})`;
      return [timeFact(times[k]), ...fans.map((fan, s) => [names[s], range(fan)])];
    };
    const legendRows = Math.ceil(names.reduce((pixels, name) => pixels + 44 + 6.5 * Math.min(name.length, 60), 0) / 750);
    const lost = scenarios.reduce((sum, scenario) => sum + scenario.lost, 0);
    figure.draw({
      legend: {left: 76, top: 0, itemWidth: 16, data: names, formatter: (name) => shorten(name, 60)},
      grid: {left: 76, right: 36, top: 16 + 24 * legendRows, bottom: 48},
      xAxis: timeAxis(end),
      yAxis: numberAxis('y', curves[view.curve], {log: view.log}, {...GRID_LINES, scale: view.log, minInterval: view.log ? 1 : 0}),
      tooltip: tooltip('axis', describe),
      series,
    }, 380 + 24 * legendRows, [
      `Each line is the median of ${count(draws)} draws, and its bands hold half and 95% of them. They leave out the noise of observation.`,
      data.replicates && 'These runs are of the differential equations, without chance.',
      all > scenarios.length && `${scenarios.length} of ${count(all)} scenarios are drawn.`,
      lost > 0 && `${count(lost)} runs that failed are left out.`,
    ]);
  };
  controls.append(viewChooser(view, redraw)('show', curves, 'curve'), toggle('logarithmic', false, (log) => {
    view.log = log;
    redraw();
  }));
  redraw();
};

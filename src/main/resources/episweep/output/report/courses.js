// The time courses: a figure for each typical run, with the infected, the others and the controls side by side.

draw.courses = (section, courses) => courses.forEach((course) => drawCourse(section, course));

function drawCourse(section, course) {
  const times = unpack(course.times);
  const {panels} = course;
  const width = 100 / panels.length;
  const left = (p) => `${p * width + 8}%`;
  const isControlled = panels.at(-1).title === 'controls';
  const analysis = [course.regime, course.r0 !== null && `R₀ = ${brief(course.r0, 4)}`].filter(Boolean).join(', ');
  const verdict = [analysis && `${analysis}${isControlled ? ' without control' : ''}`, `outcome: ${course.outcome}`];
  const series = panels.flatMap((panel, p) => panel.curves.map((curve, c) => ({
    ...CURVE, name: curve.name, xAxisIndex: p, yAxisIndex: p, showSymbol: times.length < 3, color: PALETTE[c],
    lineStyle: {width: times.length > 1300 ? 1.4 : 2}, emphasis: {disabled: true},
    data: Array.from(unpack(curve.values), (value, k) => [times[k], value]),
  })));
  const titles = panels.flatMap((panel) => panel.curves.map((curve) => curve.title));
  const describe = (items) => [
    [data.time, brief(items[0].value[0])],
    ...(data.start ? [['date', dateOf(items[0].value[0])]] : []),
    ...items.map((item) => [titles[item.seriesIndex], brief(item.value[1])]),
  ];
  const legendRows = Math.max(...panels.map((panel) => {
    const pixels = panel.curves.reduce((sum, curve) => sum + 34 + 7 * Math.min(curve.name.length, 16), 0);
    return Math.ceil(pixels / (8.5 * (width - 8)));
  }));
  const top = 52 + 24 * legendRows;
  const end = times.at(-1);
  const figure = new Figure(section, `run-${course.run}`);
  const strong = {fontSize: 14, color: INK};
  figure.draw({
    title: heading(verdict.filter(Boolean).join('; '), {
      textStyle: strong, itemGap: 12, subtextStyle: {color: SOFT},
      subtext: shorten(`run ${course.run}${course.point ? `: ${course.point}` : ''}`, 150),
    }),
    legend: panels.map((panel, p) => ({
      left: left(p), top: 50, width: `${width - 8}%`, padding: 0, itemWidth: 16, itemStyle: {opacity: 0},
      data: panel.curves.map((curve) => curve.name), formatter: (name) => shorten(name, 16),
    })),
    grid: panels.map((_, p) => ({left: left(p), width: `${width - 10.5}%`, top, bottom: 48})),
    xAxis: panels.map((_, p) => timeAxis(end, {gridIndex: p})),
    yAxis: panels.map((panel, p) => numberAxis('y', panel.title, {}, {gridIndex: p, splitNumber: 4, ...GRID_LINES})),
    tooltip: tooltip('axis', describe),
    series,
  }, times.length === 0 ? 44 : top + 210, [
    course.why,
    course.note && `Note: ${course.note}.`,
    course.restsUntil !== null && `The figure ends early: from there to t = ${brief(course.restsUntil)} no curve moves by more than 1% of its range.`,
    times.length === 0 && 'It has no course to draw.',
    times.length < course.computed && `Thinned from ${count(course.computed)} times to ${count(times.length)}, keeping the highs and lows.`,
    ...panels.map((panel) => panel.count > panel.curves.length && `The first ${panel.curves.length} of ${count(panel.count)} ${panel.title} are drawn.`),
  ]);
  if (times.length === 0) figure.chart.setOption({title: figure.option.title, textStyle: {fontFamily: FONT}}, true);
}

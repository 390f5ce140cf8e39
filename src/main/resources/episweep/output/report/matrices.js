// The matrices between the levels of a dimension, as heat maps. The first row is at the top, as in a file.

draw.matrices = (section, {count: total, shown}) => {
  const row = controlRow(section);
  const figure = new Figure(section, 'matrix');
  const view = {matrix: 0, log: false};
  if (shown.length > 1) row.append(viewChooser(view, redraw)('matrix', shown.map(({name}) => name)));
  row.append(toggle('logarithmic colours', false, (log) => {
    view.log = log;
    redraw();
  }));

  function redraw() {
    const {name, title, dimension, levels, where, values: packed} = shown[view.matrix];
    const values = Array.from(unpack(packed));
    const colours = byNumber(values, values, view.log);
    const size = levels.length;
    const cell = ({dataIndex, coordSys: {x, y, width, height}}) => {
      const [a, b] = [Math.floor(dataIndex / size), dataIndex % size];
      const [left, right] = [b, b + 1].map((edge) => Math.round(x + (width * edge) / size));
      const [top, bottom] = [a, a + 1].map((edge) => Math.round(y + (height * edge) / size));
      const shape = {x: left, y: top, width: right - left, height: bottom - top};
      return {type: 'rect', shape, style: {fill: colours.of(values[dataIndex])}};
    };
    const side = Math.min(420, 90 * size);
    const bar = colours.ends && colourBar(name, colours.ends, view.log, {left: 130 + side, width: 14, top: 36, height: side});
    const withBar = (own, part) => (bar ? [own, bar[part]] : [own]);
    figure.draw({
      title: heading(`${title}${where ? ` in ${where}` : ''}`),
      grid: withBar({left: 110, width: side, top: 36, height: side}, 'grid'),
      xAxis: withBar(levelAxis(`${dimension} of the column`, levels, {nameGap: 32}), 'xAxis'),
      yAxis: withBar(levelAxis(`${dimension} of the row`, levels, {nameGap: 90, inverse: true}), 'yAxis'),
      tooltip: tooltip('item', ({value: [b, a, value]}) => [['row', levels[a]], ['column', levels[b]], ['value', brief(value)]]),
      series: withBar({
        type: 'custom', renderItem: cell, progressive: 0, encode: {x: 0, y: 1},
        data: values.map((value, k) => [k % size, Math.floor(k / size), value]),
      }, 'series'),
    }, side + 90, [
      'In a contact matrix, a row holds the contacts that one person of that level has with people of each column.',
      ...colours.swatches.map(([text, colour]) => (colour === NO_VALUE ? `Grey cells have ${text}.` : `The value is ${text}.`)),
      total > shown.length && `${shown.length} of the model's ${count(total)} matrices fit in the report.`,
    ]);
  }

  redraw();
};

// The map: which variables it shows, its controls, and the values under the pointer.

const MAP_HEIGHT = 500;

class RunMap {
  constructor(section, {colour, measure, beside}) {
    this.measure = measure;
    const sizeOf = (variable) => data.axes[variable.axis].positions.length;
    const isDraw = (variable) => variable.isRow && data.axes[variable.axis].kind === 'sample';
    this.across = varied.filter((variable) => sizeOf(variable) > 1 && (!variable.isText || variable.isRow) && !isDraw(variable));
    this.upright = [...this.across, ...results.filter((variable) => !variable.isText)];
    this.colours = [...results, ...varied.filter((variable) => !variable.isRow)];
    [this.x, this.y] = this.defaultAxes(sizeOf);
    this.colour = result(colour);
    this.log = false;
    this.logResult = false;
    this.fitted = true;
    this.positions = data.axes.map((axis) => Math.floor((axis.positions.length - 1) / 2));
    this.showMostRegimes();
    this.choosers = controlRow(section);
    this.sliders = controlRow(section);
    const holder = beside ? section.appendChild(element('div', {className: 'pair'})) : section;
    this.addFigure(holder, 'map');
    if (beside) {
      // The second map inherits the axes and the sliders' positions, and has a colour and a figure of its own.
      this.companion = Object.assign(Object.create(this), {colour: result(beside), log: false, companion: null, isChance: true});
      this.companion.addFigure(holder, 'chance-map');
    }
    this.arrange();
  }

  addFigure(holder, name) {
    this.figure = new Figure(holder, name);
    this.tip = this.figure.root.appendChild(element('div', {className: 'tip', hidden: true}));
    this.figure.box.addEventListener('mousemove', (event) => this.hover(event));
    this.figure.box.addEventListener('mouseleave', () => (this.tip.hidden = true));
    addEventListener('scroll', () => (this.tip.hidden = true));
    addEventListener('resize', () => delete this.plane.pixels);
  }

  /** The two most influential parameters of a sample or a long table; else the continued one and the longest other axis. */
  defaultAxes(sizeOf) {
    const of = (kind) => this.across.filter((variable) => data.axes[variable.axis].kind === kind && !variable.isRow);
    const listed = of('table').filter((variable) => sizeOf(variable) > MOST_CATEGORIES);
    const cloud = of('sample').length > 0 ? of('sample') : [...listed, ...(listed.length === 1 ? of('range') : [])];
    const rank = (variable) => (variable.name === data.diagram?.along ? 1e9 : sizeOf(variable));
    const [first, second] = cloud.length > 0
      ? cloud.sort((a, b) => (data.sensitivity ? importance(b.name) - importance(a.name) : 0))
      : this.across.filter((variable) => variable.spansAxis).sort((a, b) => rank(b) - rank(a));
    const sides = [first, second ?? result(this.measure)];
    return first.isRow ? sides.reverse() : sides;
  }

  /** Moves each slider from the middle to the nearest of a few positions whose slice shows the most regimes. */
  showMostRegimes() {
    const variety = () => {
      const regimes = this.slice().values(this.colour).filter((regime) => regime !== 'threshold');
      const shares = [...new Set(regimes)].map((kind) => regimes.filter((regime) => regime === kind).length / regimes.length);
      return shares.reduce((sum, share) => sum + (share < 0.05 ? 0.5 : 1), 0);
    };
    if (this.colour !== result('regime') && this.colour !== result('long_run_regime')) return;
    for (const a of this.sliding().slice(0, 4)) {
      const last = data.axes[a].positions.length - 1;
      const trials = [0.5, 0.25, 0.75, 0, 1].map((share) => Math.floor(share * last));
      const varieties = trials.map((position) => {
        this.positions[a] = position;
        return variety();
      });
      this.positions[a] = trials[varieties.indexOf(Math.max(...varieties))];
    }
  }

  /** The axes that get a slider. */
  sliding() {
    if (this.x.axis === undefined && this.y.axis === undefined) return [];
    return indices(data.axes.length).filter((a) => a !== this.x.axis && a !== this.y.axis && data.axes[a].positions.length > 1);
  }

  layer() {
    return layers.find((layer) => [this.x, this.y, this.colour].every((variable) => layer.has(variable)));
  }

  slice() {
    const layer = this.layer();
    const side = (variable) => new PlotAxis(variable, layer, variable.axis === undefined ? this.logResult : Boolean(variable.log), variable === this.y);
    return new PlottedRuns(layer, side(this.x), side(this.y), layer.near(this.positions));
  }

  /** Lays out the controls for the chosen variables, and draws. */
  arrange() {
    const focused = document.activeElement.name;
    const choose = (name, options, key) => chooser(name, options.map((option) => option.name), options.indexOf(this[key]), (k) => {
      const other = {x: 'y', y: 'x'}[key];
      if (this[other] === options[k]) this[other] = this[key];
      this[key] = options[k];
      this.arrange();
    });
    const flag = (name, key) => toggle(name, Boolean(this[key]), (checked) => {
      this[key] = checked;
      this.draw();
    });
    this.choosers.replaceChildren(choose('x', this.upright, 'x'), choose('y', this.upright, 'y'), choose('colour', this.colours, 'colour'));
    if (!this.colour.isText) this.choosers.append(flag('log colours', 'log'));
    if (!this.colour.isText && this.sliding().length > 0) this.choosers.append(flag('fit colours to the view', 'fitted'));
    if (this.x.axis === undefined || this.y.axis === undefined) this.choosers.append(flag('log axis', 'logResult'));
    if (this.companion) {
      const chances = ['early_extinction', 'outcome_disease_free', 'outbreak_probability'].map(result).filter(Boolean);
      this.choosers.append(chooser('chance', chances.map(({name}) => name), chances.indexOf(this.companion.colour), (k) => {
        this.companion.colour = chances[k];
        this.companion.draw();
      }));
    }
    [...this.choosers.querySelectorAll('select')].find((select) => select.name === focused)?.focus();
    const layer = this.layer();
    const place = layer.near(this.positions);
    this.sliders.replaceChildren(...this.sliding().map((a) => {
      const variable = varied.find((own) => own.axis === a);
      const kept = layer.kept[a];
      return slider(variable.name, kept.length, place[a], (k) => shorten(show(variable.at(kept[k]), 6), 60), (k) => {
        this.positions[a] = kept[k];
        this.draw();
      });
    }));
    this.draw();
  }

  draw() {
    const plane = (this.plane = this.slice());
    const values = plane.values(this.colour);
    const log = this.log && !this.colour.isText;
    const range = this.fitted || this.colour.isText ? values : plane.layer.all(this.colour);
    const key = colouring(this.colour, values, this.isChance ? [0, 1] : range, log);
    const boundaries = plane.boundaries();
    const curves = [...new Set(boundaries.map(({name}) => name))];
    const threshold = curves.includes('R₀ = 1') ? [] : plane.threshold();
    const [lowest, highest] = extent(plane.r0);
    const crosses = lowest <= 1 && highest > 1;
    const marked = !plane.isTiled && crosses && threshold.length === 0;
    const entries = key.swatches.map(([name, color]) => ({name, icon: 'rect', color}));
    for (const name of threshold.length > 0 ? ['R₀ = 1', ...curves] : curves) {
      const [color, , icon] = BOUNDARY_STYLES.get(name);
      entries.push({name, icon, color});
    }
    if (marked) entries.push({name: 'R₀ > 1', icon: 'triangle', color: SOFT}, {name: 'R₀ ≤ 1', icon: 'circle', color: SOFT});
    this.margins = {left: plane.y.margin() + 24, right: key.ends ? 130 : 24, top: entries.length > 5 ? 76 : 56, bottom: 52};
    const {top, bottom} = this.margins;
    const parts = [{
      grid: this.margins,
      xAxis: plane.x.axis('x', plane.points.map(([u]) => u)),
      yAxis: plane.y.axis('y', plane.points.map(([, v]) => v)),
      series: plane.series(values.map(key.of), threshold, marked, boundaries),
    }];
    if (key.ends) parts.push(colourBar(this.colour.title, key.ends, log, {top, bottom, right: 96, width: 14}));
    // A legend can only name series, so each entry gets an empty one.
    const named = entries.map(({color}, k) => ({type: 'scatter', name: `key ${k}`, color, data: [], itemStyle: {opacity: 1}}));
    const all = (part) => parts.flatMap((one) => one[part]);
    this.figure.draw({
      title: heading(this.title(), {left: this.margins.left - 5}),
      legend: {
        left: this.margins.left - 5, top: 26, selectedMode: false, itemWidth: 14, itemHeight: 12, itemGap: 16,
        data: entries.map(({icon}, k) => ({name: `key ${k}`, icon})),
        formatter: (name) => shorten(entries[Number(name.slice(4))].name, 26),
      },
      grid: all('grid'), xAxis: all('xAxis'), yAxis: all('yAxis'), series: [...all('series'), ...named],
    }, MAP_HEIGHT, this.caption(crosses, threshold.length > 0 && this.y !== decidingR0(), curves.length > 0));
    this.companion?.draw();
  }

  title() {
    const {layer, places: [place]} = this.plane;
    const held = this.sliding().map((a) => {
      const variable = varied.find((own) => own.axis === a);
      const value = show(layer.value(variable, place), 6);
      return variable.isRow ? value : `${variable.name} = ${value}`;
    });
    const thinned = this.plane.free.some((a) => this.plane.counts[a] < data.axes[a].size);
    return `Colour: ${this.colour.name}${held.length > 0 ? `, at ${held.join(', ')}` : ''}${thinned ? ' (thinned)' : ''}`;
  }

  caption(crosses, isInterpolated, hasCurves) {
    const {plane} = this;
    const [lowest] = extent(plane.r0);
    const lost = plane.points.filter((point) => !isFinitePoint(point)).length;
    const isCloud = !plane.isTiled && plane.free.some((a) => data.axes[a].parameters.length > 2);
    const thinned = data.axes.flatMap((axis, a) => {
      const what = {sample: 'runs of the sample', table: 'rows of the table'}[axis.kind] ?? `values of ${axis.parameters[0].name}`;
      return plane.counts[a] < axis.size ? [`${count(plane.counts[a])} of the ${count(axis.size)} ${what}`] : [];
    });
    return [
      `Each ${plane.isTiled ? 'tile' : 'dot'} is one ${data.replicates ? `point, with means over its ${count(data.replicates)} replicates` : 'run'}; point at it for its values.`,
      isCloud && 'The other parameters differ from dot to dot.',
      !crosses && lowest < Infinity && `R₀ is ${lowest > 1 ? 'above' : 'at most'} 1 ${plane.r0.some(Number.isNaN) ? 'wherever it has a value in' : 'throughout'} this view.`,
      isInterpolated && 'The line R₀ = 1 is interpolated between the runs.',
      hasCurves && `The curves join the bifurcations that were located along ${data.diagram.along}.`,
      result('long_run_r0') && lowest < Infinity && 'R₀ is that of the long run.',
      lost > 0 && `Not drawn, for want of a value on these axes: ${count(lost)} of ${count(plane.points.length)}.`,
      thinned.length > 0 && `Thinned to ${thinned.join(', ')}. results.csv has all ${count(data.runs)} runs.`,
    ];
  }

  hover(event) {
    const {chart, box} = this.figure;
    const {left, right, top, bottom} = this.margins;
    const area = {x: left, y: top, width: chart.getWidth() - left - right, height: MAP_HEIGHT - top - bottom};
    const corner = box.getBoundingClientRect();
    const place = this.plane.placeAt(chart, area, [event.clientX - corner.left, event.clientY - corner.top]);
    this.tip.hidden = !place;
    if (!place) return;
    const {layer} = this.plane;
    const chief = ['r0', 'regime', 'long_run_r0', 'long_run_regime', 'outcome', this.measure, 'outbreak_probability', 'outcome_disease_free'].map(result);
    const shown = new Set([...varied.filter((variable) => !variable.isRow).slice(0, 14), ...chief, this.x, this.y, this.colour, result('note')]);
    const pairs = [...shown].filter((variable) => variable && !variable.isRow && layer.has(variable))
      .map((variable) => [variable.name, show(layer.value(variable, place), variable.axis === undefined ? 5 : 6)]);
    this.tip.replaceChildren(facts([[data.replicates ? 'first run' : 'run', String(layer.run(place))], ...pairs.filter(([, value]) => value !== '')]));
    const beside = (at, size, room) => `${Math.max(0, at + 16 + size < room ? at + 16 : at - 16 - size)}px`;
    this.tip.style.left = beside(event.clientX, this.tip.offsetWidth, innerWidth);
    this.tip.style.top = beside(event.clientY, this.tip.offsetHeight, innerHeight);
  }
}

const show = (value, digits) => (typeof value === 'string' ? value : brief(value, digits));

draw.map = (section, map) => new RunMap(section, map);

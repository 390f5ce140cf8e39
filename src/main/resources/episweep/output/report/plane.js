// The runs in the plane of two variables: tiles where they form a grid, else dots.

const MOST_DOTS = 6000;

/** One side of the plane. A run's coordinate is its scaled value, or the rank of its category. */
class PlotAxis {
  /** @param {Variable} variable @param {ResultLayer} layer @param {boolean} isUpright where a table reads downwards */
  constructor(variable, layer, log, isUpright) {
    Object.assign(this, {variable, layer, log, ordinal: Boolean(variable.ordinal)});
    if (!variable.spansAxis) return;
    const values = layer.kept[variable.axis].map(variable.at);
    this.order = indices(values.length);
    if (!variable.isText) this.order.sort((a, b) => values[a] - values[b]);
    else if (isUpright) this.order.reverse();
    this.ranks = [];
    this.order.forEach((k, rank) => (this.ranks[k] = rank));
    this.names = this.order.map((k) => (variable.isText ? values[k] : brief(values[k], 7)));
    this.centres = this.order.map((k, rank) => (this.ordinal ? rank : scaled(values[k], log)));
    this.borders = borders(this.centres, this.ordinal);
  }

  coordinate(place) {
    return this.ordinal ? this.ranks[place[this.variable.axis]] : scaled(this.layer.value(this.variable, place), this.log);
  }

  /** Room for the labels of a vertical axis, in pixels. */
  margin() {
    return this.ordinal ? Math.max(44, 14 + 6.5 * extent(this.names.map((name) => Math.min(name.length, 30)))[1]) : 56;
  }

  /** @param {'x'|'y'} side @param {number[]} coordinates of the runs that are drawn */
  axis(side, coordinates) {
    const {title} = this.variable;
    if (this.ordinal) {
      const formatter = (name) => shorten(name, 30);
      const nameGap = side === 'x' ? 30 : this.margin();
      return {...AXIS, type: 'category', data: this.names, name: shorten(title, 62), nameGap, axisLabel: {color: SOFT, formatter, hideOverlap: true}};
    }
    const [low, high] = extent(this.borders ?? coordinates);
    const ends = low < high && (this.borders || this.log) ? [low, high] : undefined;
    return numberAxis(side, title, {log: this.log, ends}, {scale: true});
  }

  /** From a coordinate, which may lie between categories, to the nearest pixel between `start` and `end`. */
  pixel(coordinate, start, end) {
    return start + ((end - start) * (coordinate - this.borders[0])) / (this.borders.at(-1) - this.borders[0]);
  }
}

/** The R0 whose side of 1 decides how a run ends. */
const decidingR0 = () => result('long_run_r0') ?? result('r0');

/** How each kind of bifurcation curve is drawn: its colour, its dashes, and its sign in the legend. */
const SOLID_SIGN = 'path://M0 0H14V2H0Z';
const DASHED_SIGN = 'path://M0 0H6V2H0ZM8 0H14V2H8Z';
const DOTTED_SIGN = 'path://M0 0H2V2H0ZM4 0H6V2H4ZM8 0H10V2H8ZM12 0H14V2H12Z';
const BOUNDARY_STYLES = new Map(Object.entries({
  'R₀ = 1': ['#000', [], SOLID_SIGN],
  'other threshold': ['#000', [2, 3], DOTTED_SIGN],
  fold: ['#000', [8, 4], DASHED_SIGN],
  Hopf: ['#a0001c', [], SOLID_SIGN],
  'period doubling': ['#3b1c8c', [], SOLID_SIGN],
  'fold of cycles': ['#a0001c', [8, 4], DASHED_SIGN],
  'other change of cycles': ['#3b1c8c', [2, 3], DOTTED_SIGN],
}));

class PlottedRuns {
  /** @param {PlotAxis} x @param {PlotAxis} y @param {number[]} fixed the place on the axes that neither side varies */
  constructor(layer, x, y, fixed) {
    Object.assign(this, {layer, x, y});
    const chosen = [...new Set([x.variable.axis, y.variable.axis])].filter((a) => a !== undefined);
    /** The axes of the design that vary in the plane: all of them, if it is of one result against another. */
    this.free = chosen.length > 0 ? chosen : indices(fixed.length);
    this.isTiled = chosen.length === 2 && Boolean(x.centres && y.centres);
    /** For each axis, how many positions can be seen. */
    this.counts = layer.kept.map((kept) => kept.length);
    while (!this.isTiled && this.free.reduce((dots, a) => dots * this.counts[a], 1) > MOST_DOTS) {
      this.counts[this.free.reduce((longest, a) => (this.counts[a] > this.counts[longest] ? a : longest))]--;
    }
    this.places = this.free.reduce((places, a) => {
      const order = [x, y].find((side) => side.variable.axis === a && side.order)?.order ?? indices(layer.kept[a].length);
      const step = data.axes[a].kind === 'sample' ? 1 : (order.length - 1) / Math.max(1, this.counts[a] - 1);
      const seen = indices(this.counts[a]).map((k) => order[Math.round(k * step)]);
      return places.flatMap((place) => seen.map((k) => place.map((own, b) => (b === a ? k : own))));
    }, [fixed]);
    const r0 = decidingR0();
    this.r0 = r0 ? this.values(r0) : [];
    this.points = this.places.map((place) => [x.coordinate(place), y.coordinate(place)]);
    /** Whether the dots follow one another along x, as a curve. */
    this.isCurve = this.free.length === 1 && Boolean(x.centres) && !x.ordinal;
  }

  values(variable) {
    return this.places.map((place) => this.layer.value(variable, place));
  }

  /** The line R0 = 1, as segments of coordinates; across a curve, their ends are infinite. */
  threshold() {
    const {x, y, r0} = this;
    if (r0.length === 0) return [];
    if (this.isTiled) {
      const value = (i, j) => r0[i * y.centres.length + j];
      // Between the rows of a long table the line would be everywhere.
      if (x.ordinal && y.ordinal && Math.max(x.centres.length, y.centres.length) > MOST_CATEGORIES) return [];
      return x.ordinal || y.ordinal ? stripContour(x, y, value) : smoothContour(x.centres, y.centres, value);
    }
    if (y.variable === decidingR0()) {
      const [low, high] = extent(r0);
      return low <= 1 && high >= 1 && low < high ? [[-Infinity, scaled(1, y.log), Infinity, scaled(1, y.log)]] : [];
    }
    if (!this.isCurve) return [];
    const crossings = x.centres.slice(1).map((to, i) => crossing(x.centres[i], to, r0[i], r0[i + 1]));
    return crossings.filter((at) => !Number.isNaN(at)).map((at) => [at, -Infinity, at, Infinity]);
  }

  /** The bifurcation curves of this slice, each with its points as coordinates; none unless the plane is theirs. */
  boundaries() {
    const {x, y, layer, places: [place]} = this;
    const known = data.diagram?.curves;
    const sides = [x, y].map((side) => (side.variable.name === data.diagram?.along ? 'along' : side.variable.name === known?.across && 'across'));
    if (!known || !this.isTiled || x.ordinal || y.ordinal || !sides.every(Boolean)) return [];
    const isHere = ({positions}) => positions.every((position, a) => this.free.includes(a) || position === data.axes[a].positions[layer.kept[a][place[a]]]);
    return (known.slices.find(isHere)?.curves ?? []).map((curve) => {
      const [us, vs] = sides.map((side) => unpack(curve[side]));
      return {name: curve.name, points: indices(us.length).map((k) => [scaled(us[k], x.log), scaled(vs[k], y.log)])};
    });
  }

  /** From coordinates to pixels, within the chart's box. */
  projection(box, api) {
    const [left, right, top, bottom] = [box.x, box.x + box.width, box.y, box.y + box.height];
    if (this.isTiled) return (u, v) => [this.x.pixel(u, left, right), this.y.pixel(v, bottom, top)];
    return (u, v) => {
      const [px, py] = api.coord([Number.isFinite(u) ? u : 0, Number.isFinite(v) ? v : 0]);
      return [Number.isFinite(u) ? px : u < 0 ? left : right, Number.isFinite(v) ? py : v < 0 ? bottom : top];
    };
  }

  /** One path for each colour, with neighbours merged: a shape for each of 100,000 tiles would take seconds. */
  tiles(colours, project) {
    const xs = this.x.borders.map((border) => Math.round(project(border, 0)[0]));
    const ys = this.y.borders.map((border) => Math.round(project(0, border)[1]));
    const rows = ys.length - 1;
    const paths = new Map();
    for (let i = 0; i + 1 < xs.length; i++) {
      for (let j = 0, end = 0; j < rows; j = end) {
        const colour = colours[i * rows + j];
        while (end < rows && colours[i * rows + end] === colour) end++;
        paths.set(colour, `${paths.get(colour) ?? ''}M${xs[i]} ${ys[j]}H${xs[i + 1]}V${ys[end]}H${xs[i]}Z`);
      }
    }
    const shapes = [...paths].map(([fill, pathData]) => ({type: 'path', shape: {pathData}, style: {fill}}));
    const isParted = (side) => side.ordinal && side.centres.length <= MOST_CATEGORIES;
    const gaps = [
      ...(isParted(this.x) ? xs.slice(1, -1).map((px) => `M${px} ${ys[0]}V${ys.at(-1)}`) : []),
      ...(isParted(this.y) ? ys.slice(1, -1).map((py) => `M${xs[0]} ${py}H${xs.at(-1)}`) : []),
    ];
    return gaps.length === 0 ? shapes : [...shapes, stroke(gaps.join(''), '#fff', 2)];
  }

  /** @param {string[]} colours for each place @param {number[][]} threshold @param {boolean} marked by R0's side of 1 */
  series(colours, threshold, marked, boundaries) {
    const layerOf = (name, z, shapes) => ({
      type: 'custom', name, z, silent: true, data: [this.points.find(isFinitePoint) ?? [0, 0]],
      renderItem: ({coordSys}, api) => ({type: 'group', children: shapes(this.projection(coordSys, api))}),
    });
    const line = (project) => {
      const pixels = (u, v) => project(u, v).map((pixel) => pixel.toFixed(1)).join(' ');
      const path = threshold.map(([u0, v0, u1, v1]) => `M${pixels(u0, v0)}L${pixels(u1, v1)}`).join('');
      return [stroke(path, '#fff', 4), stroke(path, '#000', 2)];
    };
    const series = [this.isTiled ? layerOf('tiles', 1, (project) => this.tiles(colours, project)) : this.dots(colours, marked)];
    if (this.isCurve) {
      series.push({type: 'line', z: 1, silent: true, symbol: 'none', data: this.points, lineStyle: {color: '#aab2bc', width: 1.5}});
    }
    // A point that joins no other is drawn as a short stroke.
    const curves = (project) => {
      const path = ({points}) => `M${points.map(([u, v]) => project(u, v).map((pixel) => pixel.toFixed(1)).join(' ')).join('L')}${points.length > 1 ? '' : 'm0 -3v6'}`;
      const styled = (curve) => {
        const [colour, lineDash] = BOUNDARY_STYLES.get(curve.name);
        const shape = stroke(path(curve), colour, 2);
        return {...shape, style: {...shape.style, lineDash}};
      };
      return [...boundaries.map((curve) => stroke(path(curve), '#fff', 4)), ...boundaries.map(styled)];
    };
    if (boundaries.length > 0) series.push(layerOf('boundaries', 3, curves));
    return threshold.length === 0 ? series : [...series, layerOf('threshold', 3, line)];
  }

  dots(colours, marked) {
    const size = this.points.length > 1500 ? 5.5 : this.points.length > 200 ? 6.5 : 9;
    const dots = this.points.map((value, k) => ({
      value, itemStyle: {color: colours[k], opacity: 1}, symbol: marked && this.r0[k] > 1 ? 'triangle' : 'circle',
    }));
    return {type: 'scatter', name: 'dots', z: 4, silent: true, progressive: 0, symbolSize: size, data: dots.filter(({value}) => isFinitePoint(value))};
  }

  /** The place of the run under a pixel, or nothing. */
  placeAt(chart, box, [px, py]) {
    if (this.isTiled) {
      if (!chart.containPixel({gridIndex: 0}, [px, py])) return undefined;
      const project = this.projection(box);
      const i = nearest(this.x.centres.map((centre) => project(centre, 0)[0]), px);
      const j = nearest(this.y.centres.map((centre) => project(0, centre)[1]), py);
      return this.places[i * this.y.centres.length + j];
    }
    this.pixels ??= this.points.map((point) => (isFinitePoint(point) ? chart.convertToPixel({gridIndex: 0}, point) : [1e9, 1e9]));
    const distances = this.pixels.map(([x, y]) => Math.hypot(x - px, y - py));
    const k = nearest(distances, 0);
    return distances[k] < 24 ? this.places[k] : undefined;
  }
}

const isFinitePoint = (point) => point.every(Number.isFinite);

// A chart with a caption and export buttons, and the look that all the charts share.

const INK = '#1d2733';
const SOFT = '#5a6573';
const NO_VALUE = '#e4e7eb';
const FONT = 'Helvetica, Arial, sans-serif';

/** Okabe and Ito's colours, which readers with any common colour blindness can tell apart. */
const [BLUE, VERMILION, GREEN, ORANGE, PURPLE, SKY, BLACK, YELLOW] =
  ['#0072b2', '#d55e00', '#009e73', '#e69f00', '#cc79a7', '#56b4e9', '#222222', '#f0e442'];
const PALETTE = [BLUE, VERMILION, GREEN, ORANGE, PURPLE, SKY, BLACK, YELLOW];

/** A regime, an outcome or a stability has the same colour in every report. */
const CLASS_COLOURS = new Map(Object.entries({
  disease_free: SKY, endemic: ORANGE, bistable: PURPLE, oscillating: GREEN, outbreak: VERMILION,
  host_extinction: BLACK, locally_disease_free: BLUE, threshold: YELLOW, time_varying: '#8c96a3', unknown: '#555555',
  transient: YELLOW, persisting: VERMILION, failed: '#555555', finished: BLUE,
  stable: SKY, marginal: YELLOW, unstable: ORANGE, true: SKY, false: VERMILION,
}));

class Figure {
  /** @param {HTMLElement} parent @param {string} name of its exported files */
  constructor(parent, name) {
    this.name = `${data.name}-${name}`;
    this.box = element('div', {className: 'chart'});
    this.caption = element('span');
    const button = (type, save) => element('button', {title: `Save this figure as ${type}`, onclick: save}, type);
    const buttons = [button('SVG', () => this.saveSvg()), button('PNG', () => this.savePng())];
    const frame = element('div', {className: 'frame'}, this.box);
    this.root = parent.appendChild(element('figure', {}, frame, element('figcaption', {}, this.caption, ...buttons)));
  }

  /** @param {object} option for ECharts @param {number} height in pixels @param {string[]} sentences the caption */
  draw(option, height, sentences) {
    this.box.style.height = `${height}px`;
    if (!this.chart) {
      this.chart = echarts.init(this.box);
      addEventListener('resize', () => this.chart.resize());
    } else if (this.chart.getHeight() !== height) {
      this.chart.resize();
    }
    this.option = {animation: false, backgroundColor: '#fff', textStyle: {fontFamily: FONT}, ...option};
    this.chart.setOption(this.option, true);
    this.caption.textContent = sentences.filter(Boolean).join(' ');
  }

  /** Through the DOM: ECharts' own SVG string does not escape text. */
  saveSvg() {
    const holder = element('div');
    const size = {width: this.chart.getWidth(), height: this.chart.getHeight()};
    const copy = echarts.init(holder, null, {renderer: 'svg', ...size});
    const hidden = (this.chart.getOption().legend ?? []).map(({selected}) => ({selected}));
    copy.setOption(this.option);
    if (hidden.length > 0) copy.setOption({legend: hidden});
    const svg = holder.querySelector('svg');
    svg.removeAttribute('style');
    svg.setAttribute('viewBox', `0 0 ${size.width} ${size.height}`);
    // Tiles are filled paths through whole pixels. Smoothed, they would show seams at any other size.
    for (const path of svg.querySelectorAll('path:not([stroke])')) {
      if (/^[MLlZ\d -]+$/.test(path.getAttribute('d'))) path.setAttribute('shape-rendering', 'crispEdges');
    }
    const text = new XMLSerializer().serializeToString(svg);
    copy.dispose();
    this.save('svg', `data:image/svg+xml;charset=utf-8,${encodeURIComponent(text)}`);
  }

  savePng() {
    this.save('png', this.chart.getDataURL({type: 'png', pixelRatio: 3, backgroundColor: '#fff'}));
  }

  save(extension, href) {
    element('a', {href, download: `${this.name}.${extension}`}).click();
  }
}

/** A line of text above a chart, which goes with it into an exported file. */
function heading(text, more = {}) {
  return {text: shorten(text, 130), left: 0, top: 2, textStyle: {fontSize: 13, fontWeight: 'normal', color: INK}, ...more};
}

const AXIS = {
  nameLocation: 'middle',
  nameTextStyle: {color: INK, fontSize: 13},
  axisLine: {show: true, onZero: false, lineStyle: {color: SOFT}},
  axisTick: {show: true, alignWithLabel: true},
  splitLine: {show: false},
};

/** Without a zlevel, ECharts 5.3 complains of the marker that it puts under the pointer. */
const CURVE = {type: 'line', zlevel: 0, showSymbol: false};

/** A logarithmic axis holds log10 of the values: ECharts' own cannot end between two powers of ten. */
const scaled = (value, log) => (log ? Math.log10(value) : value);

/** @param {'x'|'y'} side @param {{log?: boolean, ends?: number[]}} shape with the ends, if any, already scaled */
function numberAxis(side, title, {log = false, ends} = {}, more = {}) {
  const decades = log && ends && Math.floor(ends[1]) > Math.ceil(ends[0]);
  const label = (tick) => brief(log ? 10 ** tick : tick, log ? 3 : 7);
  const isRound = (end) => (log ? brief(10 ** end, 2) === brief(10 ** end, 9) : end === Number(end.toPrecision(3)));
  const endLabels = ends ? {showMinLabel: isRound(ends[0]) && null, showMaxLabel: isRound(ends[1]) && null} : {};
  return {
    ...AXIS,
    type: 'value',
    name: shorten(title, side === 'x' ? 100 : 62),
    nameGap: side === 'x' ? 30 : 56,
    min: ends?.[0],
    max: ends?.[1],
    minInterval: decades ? 1 : 0,
    axisLabel: {color: SOFT, formatter: label, hideOverlap: true, ...endLabels},
    ...more,
  };
}

const MILLISECONDS_IN_DAY = 86400000;

/** The date that a time falls on, for a model with a start. */
const dateOf = (time) => new Date(Date.parse(data.start) + Math.floor(time) * MILLISECONDS_IN_DAY).toISOString().split('T')[0];

/** An axis from time 0 to an end. With a start, its ticks are whole days apart and show their dates. */
function timeAxis(end, more) {
  const axis = numberAxis('x', data.time, {ends: end > 0 ? [0, end] : undefined}, more);
  const isDated = data.start && end >= 1 && Date.parse(data.start) + end * MILLISECONDS_IN_DAY < Date.UTC(10000);
  return isDated ? {...axis, name: 'date', minInterval: 1, splitNumber: 3, axisLabel: {...axis.axisLabel, formatter: dateOf, showMaxLabel: false}} : axis;
}

/** An axis of a dimension's levels, which leaves out labels that would overlap. */
function levelAxis(title, levels, more) {
  return {...AXIS, type: 'category', name: title, data: levels, axisLabel: {color: SOFT, formatter: (level) => shorten(level, 12)}, ...more};
}

const GRID_LINES = {splitLine: {show: true, lineStyle: {color: '#f0f2f4'}}};

function stroke(pathData, colour, lineWidth) {
  return {type: 'path', shape: {pathData}, style: {fill: 'none', stroke: colour, lineWidth, lineCap: 'round'}};
}

/** @param {(item: object) => [string, string][]} describe */
function tooltip(trigger, describe) {
  return {trigger, confine: true, transitionDuration: 0, formatter: (item) => facts(describe(item))};
}

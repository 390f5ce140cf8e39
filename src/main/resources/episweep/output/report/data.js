// What Report.java packed, and how numbers are written.

const data = JSON.parse(document.getElementById('data').textContent);

/** Each section's script adds a function here under the section's id. @type {Object<string, (section: HTMLElement, data) => void>} */
const draw = {};

/** @param {string} base64 @returns {Uint8Array} */
function decode(base64) {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return bytes;
}

/** Undoes Json.packed: each number is the upper half of a double. @returns {Float64Array} */
function unpack(base64) {
  const halves = new DataView(decode(base64).buffer);
  const whole = new DataView(new ArrayBuffer(8));
  const numbers = new Float64Array(halves.byteLength / 4);
  for (let i = 0; i < numbers.length; i++) {
    whole.setUint32(0, halves.getUint32(4 * i));
    numbers[i] = whole.getFloat64(0);
  }
  return numbers;
}

/** @param {?number} value */
function brief(value, digits = 5) {
  if (!Number.isFinite(value)) return 'no value';
  const rounded = Number(value.toPrecision(digits));
  const size = Math.abs(rounded);
  const plain = size === 0 || (size >= 1e-4 && size < 1e6);
  return (plain ? String(rounded) : rounded.toExponential().replace('e+', 'e')).replace(/^-/, '−');
}

const count = (number) => number.toLocaleString('en-US');
const indices = (length) => Array.from({length}, (_, i) => i);
const shorten = (text, most) => (text.length > most ? [...text].slice(0, most - 1).join('') + '…' : text);

/** The least and the greatest finite value; [Infinity, -Infinity] if there is none. */
function extent(values) {
  let low = Infinity;
  let high = -Infinity;
  for (const value of values) {
    if (!Number.isFinite(value)) continue;
    low = Math.min(low, value);
    high = Math.max(high, value);
  }
  return [low, high];
}

/**
 * Something that a run has: a varied value or a label, which belongs to an axis, or a column of the results.
 * @typedef {object} Variable
 * @property {string} name
 * @property {string} title for an axis of a figure
 * @property {boolean} isText
 * @property {number} [axis] of the design
 * @property {(position: number) => number|string} [at] its value at a kept position of that axis
 * @property {boolean} [log]
 * @property {boolean} [ordinal] whether its values are drawn as evenly spaced categories
 * @property {boolean} [spansAxis] whether it tells all the positions of its axis apart, and so can be tiled
 */

const MOST_CATEGORIES = 30;

/** @returns {Variable[]} */
function variablesOf(axis, a) {
  const isLine = axis.kind === 'range' || axis.kind === 'list';
  const size = axis.positions.length;
  const own = axis.parameters.map(({name, title, log, values}) => ({
    name, title, log, axis: a, isText: false, at: (k) => values[k], spansAxis: isLine,
    ordinal: isLine && size <= (axis.kind === 'list' ? MOST_CATEGORIES : 3),
  }));
  const labels = axis.labels.map(({name, texts}) => ({name, title: name, axis: a, isText: true, at: (k) => texts[k]}));
  if (isLine) return own;
  const unit = axis.kind === 'table' ? 'row' : 'draw';
  const rowName = (k) => labels.map((label) => label.at(k)).filter(Boolean).join(', ') || `${unit} ${axis.positions[k] + 1}`;
  const name = axis.kind === 'table' ? 'table row' : 'sample draw';
  const title = labels.map((label) => label.name).join(', ') || name;
  const row = {name, title, axis: a, isText: true, at: rowName, ordinal: true, spansAxis: true, isRow: true};
  return [row, ...own, ...labels];
}

/** Some columns at some of the kept positions. A place holds, for each axis, an index into `kept`. */
class ResultLayer {
  constructor({kept, columns}) {
    this.kept = kept;
    this.columns = new Map(columns.map((column) => [column.name, column]));
    this.size = kept.reduce((product, positions) => product * positions.length, 1);
  }

  /** @param {Variable} variable */
  has(variable) {
    return variable.axis !== undefined || this.columns.has(variable.name);
  }

  /** Every value that a variable has here; for a column of texts, their codes. */
  all(variable) {
    if (variable.axis !== undefined) return this.kept[variable.axis].map(variable.at);
    const column = this.columns.get(variable.name);
    return (column.cells ??= column.texts ? decode(column.codes) : unpack(column.numbers));
  }

  /** @param {Variable} variable @param {number[]} place */
  value(variable, place) {
    if (variable.axis !== undefined) return variable.at(this.kept[variable.axis][place[variable.axis]]);
    const column = this.columns.get(variable.name);
    const cell = this.all(variable)[place.reduce((index, k, a) => index * this.kept[a].length + k, 0)];
    return column.texts ? column.texts[cell] ?? 'see results.csv' : cell;
  }

  run(place) {
    return 1 + (data.replicates ?? 1) * data.axes.reduce((row, axis, a) => row * axis.size + axis.positions[this.kept[a][place[a]]], 0);
  }

  /** The place nearest to some kept positions, one for each axis. */
  near(positions) {
    return this.kept.map((kept, a) => nearest(kept, positions[a]));
  }
}

/** The index of the value nearest to a target. */
function nearest(values, target) {
  return values.reduce((best, value, k) => (Math.abs(value - target) < Math.abs(values[best] - target) ? k : best), 0);
}

/** The first layer has the most runs, and the last the most columns. */
const layers = data.layers.map((layer) => new ResultLayer(layer));
const varied = data.axes.flatMap(variablesOf);
const results = data.layers.at(-1).columns.map(({name, title, texts}) => ({name, title, isText: Boolean(texts)}));
const result = (name) => results.find((variable) => variable.name === name);

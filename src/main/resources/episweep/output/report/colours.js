// From a variable's values to colours, and the key that explains them.

/** Viridis (van der Walt and Smith, CC0), whose lightness rises evenly. */
const VIRIDIS = ['#440154', '#472d7b', '#3b528b', '#2c728e', '#21918c', '#28ae80', '#5ec962', '#addc30', '#fde725'];
const SHADES = indices(64).map((k) => echarts.color.lerp(k / 63, VIRIDIS));
const CLASS_COLUMNS = ['regime', 'long_run_regime', 'outcome', 'dfe_stability', 'endemic_stability', 'control_converged'];

/**
 * @typedef {object} Colouring
 * @property {(value: number|string) => string} of
 * @property {[string, string][]} swatches a name and its colour
 * @property {number[]} [ends] of the colour bar, scaled
 */

/** @param {Variable} variable @param values in view @param range the numbers that the bar spans @returns {Colouring} */
function colouring(variable, values, range, log) {
  return variable.isText ? byText(variable, values) : byNumber(values, range, log);
}

function byText(variable, values) {
  const texts = [...new Set(values)].filter(Boolean);
  const isClass = variable.axis === undefined && CLASS_COLUMNS.includes(variable.name);
  const known = isClass
    ? new Map([...CLASS_COLOURS].filter(([text]) => texts.includes(text)))
    : new Map(texts.slice(0, PALETTE.length).map((text, k) => [text, PALETTE[k]]));
  const other = '#8c96a3';
  const swatches = [...known];
  if (texts.length > known.size) swatches.push([`${count(texts.length - known.size)} others`, other]);
  if (values.includes('')) swatches.push(['no value', NO_VALUE]);
  return {of: (text) => (text === '' ? NO_VALUE : known.get(text) ?? other), swatches};
}

function byNumber(values, range, log) {
  const [low, high] = extent(range.map((value) => scaled(value, log)));
  const isDrawn = (value) => Number.isFinite(scaled(value, log));
  const swatches = values.every(isDrawn) ? [] : [[log ? 'no value, or ≤ 0' : 'no value', NO_VALUE]];
  if (low === high) swatches.unshift([brief(range.find(isDrawn)), SHADES[32]]);
  const shade = (value) => (low === high ? 32 : Math.min(63, Math.floor((64 * (scaled(value, log) - low)) / (high - low))));
  return {of: (value) => (isDrawn(value) ? SHADES[shade(value)] : NO_VALUE), swatches, ends: low < high ? [low, high] : undefined};
}

/** The colour bar, as a second grid with its axes and its series. */
function colourBar(title, ends, log, box) {
  const paint = ({coordSys: {x, y, width, height}}) => ({
    type: 'group',
    children: SHADES.map((fill, k) => {
      const [top, bottom] = [k + 1, k].map((edge) => Math.round(y + height * (1 - edge / SHADES.length)));
      return {type: 'rect', shape: {x, y: top, width, height: bottom - top}, style: {fill}};
    }),
  });
  return {
    grid: box,
    xAxis: {gridIndex: 1, show: false, min: 0, max: 1},
    yAxis: numberAxis('y', title, {log, ends}, {gridIndex: 1, position: 'right', nameGap: 66, nameRotate: 90}),
    series: {type: 'custom', xAxisIndex: 1, yAxisIndex: 1, silent: true, data: [[0, ends[0]]], renderItem: paint},
  };
}

// Elements and form controls. Text only ever enters the page as text nodes.

/** @param {string} tag @param {object} properties @param {...(Node|string)} children */
function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

function controlRow(section) {
  return section.appendChild(element('div', {className: 'controls'}));
}

/** A drop-down list, which reports the index that was chosen. */
function chooser(name, options, chosen, onChange) {
  const select = element('select', {name}, ...options.map((text) => element('option', {}, text)));
  select.selectedIndex = chosen;
  select.onchange = () => onChange(select.selectedIndex);
  return element('label', {}, name, select);
}

/** Makes drop-down lists that store the chosen index in `view`, under a key, and then redraw. */
const viewChooser = (view, redraw) => (name, options, key = name) => chooser(name, options, view[key] ?? 0, (k) => {
  view[key] = k;
  redraw();
});

function slider(name, size, chosen, describe, onChange) {
  const input = element('input', {type: 'range', name, min: 0, max: size - 1, value: chosen});
  const output = element('output', {}, describe(chosen));
  input.oninput = () => {
    output.textContent = describe(input.valueAsNumber);
    onChange(input.valueAsNumber);
  };
  return element('label', {}, name, input, output);
}

function toggle(name, checked, onChange) {
  const input = element('input', {type: 'checkbox', name, checked});
  input.onchange = () => onChange(input.checked);
  return element('label', {}, input, name);
}

/** @param {[string, string][]} pairs a name and its value */
function facts(pairs) {
  const terms = pairs.flatMap(([name, value]) => [element('dt', {}, name), element('dd', {}, value)]);
  return element('dl', {className: 'facts'}, ...terms);
}

function tableRow(tag, cells) {
  return element('tr', {}, ...cells.map((text) => element(tag, {}, text)));
}

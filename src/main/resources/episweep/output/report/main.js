// Draws the sections that this sweep has. One that gets nothing under its heading stays hidden.

for (const cell of document.querySelectorAll('#regimes td:first-child')) {
  const swatch = element('span', {className: 'swatch'});
  swatch.style.background = CLASS_COLOURS.get(cell.textContent);
  cell.prepend(swatch);
}
for (const [id, drawSection] of Object.entries(draw)) {
  const section = Object.assign(document.getElementById(id), {hidden: false});
  drawSection(section, data[id]);
  section.hidden = section.children.length === 1;
}
document.body.classList.add('drawn');

// Draws the figures that this sweep has.

for (const cell of document.querySelectorAll('#regimes td:first-child')) {
  const swatch = element('span', {className: 'swatch'});
  swatch.style.background = CLASS_COLOURS.get(cell.textContent);
  cell.prepend(swatch);
}
if (data.axes.some((axis) => axis.positions.length > 1)) new RunMap();
if (data.bifurcations?.diagrams.length > 0) showDiagrams(data.bifurcations);
data.courses.forEach(showCourse);
if (data.statistics) showSensitivity(data.statistics);
document.body.classList.add('drawn');

// An SVG bar chart of time ratios. Bars grow from 1 on a logarithmic axis: to the left is faster.
import { means } from './measure.mjs';
import { formatRatio } from './table.mjs';

const colours = ['#2563eb', '#16a34a', '#d97706', '#9ca3af'];
const [width, plotLeft, plotRight, plotTop, barHeight, rowGap] = [760, 190, 710, 78, 13, 9];

function text(x, y, content, attributes = '') {
  return `<text x="${x.toFixed(1)}" y="${y}" ${attributes}>${content}</text>`;
}

/** With peers, a row for each group; alone, a row for each program too. */
function chartRows(results, detailed) {
  const groups = [...new Set(results.map(({ program }) => program.group))];
  return groups.flatMap((group) => {
    const members = results.filter(({ program }) => program.group === group);
    const details = detailed ? members.map(({ program, figures }) => ({ label: program.name, figures })) : [];
    return [{ label: `${group} (mean)`, figures: means(members), bold: true }, ...details];
  });
}

export function drawChart(results, engines, referenceName) {
  const rows = chartRows(results, engines.length === 1);
  const powers = rows.flatMap(({ figures }) => figures.map(({ time = 1 }) => Math.log2(time)));
  const [lowest, highest] = [Math.floor(Math.min(-1, ...powers)), Math.ceil(Math.max(1, ...powers))];
  const position = (ratio) => plotLeft + ((Math.log2(ratio) - lowest) / (highest - lowest)) * (plotRight - plotLeft);
  const rowHeight = engines.length * barHeight + rowGap;
  const bottom = plotTop + rows.length * rowHeight;
  const parts = [text(16, 26, `Time against ${referenceName} (lower is faster)`, 'font-size="15" font-weight="600"')];

  engines.forEach(({ name }, index) => {
    parts.push(`<rect x="${16 + index * 96}" y="38" width="11" height="11" fill="${colours[index]}"/>`);
    parts.push(text(32 + index * 96, 48, name));
  });
  for (let power = lowest; power <= highest; power++) {
    const x = position(2 ** power);
    parts.push(`<path d="M${x.toFixed(1)} ${plotTop - 6}V${bottom}" stroke="${power ? '#e5e7eb' : '#111827'}"/>`);
    parts.push(text(x, plotTop - 11, power < 0 ? `1/${2 ** -power}` : 2 ** power, 'text-anchor="middle"'));
  }
  rows.forEach(({ label, figures, bold }, row) => {
    const top = plotTop + row * rowHeight;
    parts.push(text(16, top + (rowHeight - rowGap) / 2 + 4, label, bold ? 'font-weight="600"' : ''));
    figures.forEach(({ time, problem, partial }, index) => {
      const [y, start, end] = [top + index * barHeight, position(1), position(time ?? 1)];
      const extent = `x="${Math.min(start, end).toFixed(1)}" width="${Math.abs(end - start).toFixed(1)}"`;
      parts.push(`<rect ${extent} y="${y}" height="${barHeight - 1}" fill="${colours[index]}"/>`);
      const caption = problem ?? formatRatio(time) + (partial ? '*' : '');
      parts.push(end < start ? text(end - 4, y + 10, caption, 'text-anchor="end"') : text(end + 4, y + 10, caption));
    });
  });

  const size = `width="${width}" height="${bottom + 12}"`;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" ${size} font-family="sans-serif" font-size="12" fill="#111827">`,
    `<rect ${size} fill="#fff"/>`,
    ...parts,
    '</svg>\n',
  ].join('\n');
}

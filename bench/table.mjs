// The report, a row at a time, as plain columns or as Markdown.
import { means } from './measure.mjs';

export function formatRatio(ratio) {
  return Number.isNaN(ratio) ? '-' : ratio.toFixed(ratio < 10 ? 2 : 1);
}

function figureCells({ time, memory, problem, partial }) {
  return problem ? [problem, ''] : [formatRatio(time) + (partial ? '*' : ''), formatRatio(memory)];
}

export function createTable(engines, markdown) {
  const engineHeadings = engines.flatMap(({ name }) => [`${name} time`, 'memory']);
  const widths = [20, 18, ...engineHeadings.map((heading) => heading.length)];

  function printRow(cells) {
    const padded = cells.map((cell, column) => (column ? cell.padStart(widths[column]) : cell.padEnd(widths[0])));
    console.log(markdown ? `| ${padded.join(' | ')} |` : padded.join('  ').trimEnd());
  }

  return {
    heading(title, baseline) {
      console.log();
      printRow([title, baseline, ...engineHeadings]);
      if (markdown) printRow(widths.map((width, column) => '-'.repeat(width - 1) + (column ? ':' : '-')));
    },
    result({ program, seconds, megabytes, figures }) {
      const memory = Number.isNaN(megabytes) ? '' : `, ${megabytes.toFixed(0).padStart(3)} MB`;
      printRow([program.name, `${seconds.toFixed(seconds < 0.1 ? 3 : 2)} s${memory}`, ...figures.flatMap(figureCells)]);
    },
    mean(results) {
      printRow([markdown ? '**geometric mean**' : 'geometric mean', '', ...means(results).flatMap(figureCells)]);
    },
  };
}

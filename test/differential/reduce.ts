// Shrinks a failing program by dropping statements. It reads their extent from the indentation.

const indentation = (line: string) => line.length - line.trimStart().length;

/** The index after the statement that starts at `start`. */
function statementEnd(lines: string[], start: number): number {
  const level = indentation(lines[start]);
  const continues = (line: string) =>
    indentation(line) > level || (indentation(line) === level && /^\s*(end|else|elseif|until)\b/.test(line));
  let end = start + 1;
  while (end < lines.length && continues(lines[end])) end++;
  return end;
}

/** A part of `source` for which `fails` still holds, and from which no single statement can be dropped. */
export async function reduce(source: string, fails: (source: string) => Promise<boolean>): Promise<string> {
  let lines = source.split('\n');
  for (let before = Infinity; lines.length < before;) {
    before = lines.length;
    // Outer statements go first, and later ones before the earlier ones that they use.
    for (let level = 0; lines.some((line) => indentation(line) >= level); level += 2) {
      for (let start = lines.length - 1; start >= 0; start--) {
        if (indentation(lines[start]) !== level || /^\s*(--|(end|else|elseif|until)\b)/.test(lines[start])) continue;
        const candidate = lines.toSpliced(start, statementEnd(lines, start) - start);
        if (await fails(candidate.join('\n'))) lines = candidate;
      }
    }
  }
  return lines.join('\n');
}

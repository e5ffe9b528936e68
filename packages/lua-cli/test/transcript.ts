// A transcript is a list of shell commands, each with what the reference does: `$ ` marks the command, `! ` a line of
// standard error, `? ` a status other than 0 and `# ` a comment. Every other line is standard output, after `| `.
import { readFileSync, symlinkSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { Version, run, temporaryFolder } from '../../../test/support';

const FILES = {
  'args.lua': 'print(#arg, ...) for i = -9, 0 do if arg[i] then print(i, arg[i]) end end',
  'fail.lua': 'local function inner()\n  error("boom")\nend\ninner()\n',
  'syntax.lua': 'x = = 1',
  'mod.lua': 'print("loading", ...) return { answer = 42 }',
  'pkg/init.lua': 'return "pkg"',
  'pkg/sub.lua': 'return "sub"',
  'shebang.lua': '#!/usr/bin/env lua\nprint(debug.getinfo(1).currentline)',
  'mark.lua': '\xef\xbb\xbf#!lua\nprint("marked")',
  'crlf.lua': 'local s = [[a\r\nb]]\r\nprint(#s)\r\nerror("line 4")\r\n',
  'latin1.lua': 'print(("\xe9"):byte())',
  'lines.txt': 'one\ntwo\n\nlast',
  '-': 'print("a file named -")',
};

export interface Case {
  command: string;
  expected: string;
}

export function readTranscript(name: string): Case[] {
  const text = readFileSync(join(__dirname, 'transcripts', name), 'latin1').replace(/^(#.*)?\n/gm, '');
  return [...text.matchAll(/^\$ (.*)\n((?:[^$].*\n)*)/gm)].map(([, command, expected]) => ({ command, expected }));
}

const marked = (mark: string, text: string) =>
  (text.match(/[^\n]*\n|[^\n]+/g) ?? [])
    .map((line) =>
      `${mark} ${line.endsWith('\n') ? line : `${line}%\n`}`.replace(/ \n$/, (end) => (line === '\n' ? '\n' : end)),
    )
    .join('');

/** Runs a command in a fresh folder, with `program` on the PATH as `lua`. A `%` ends a line that has no break. */
export async function play(program: string, version: Version, command: string): Promise<string> {
  const tools = temporaryFolder();
  symlinkSync(program, join(tools, 'lua'));
  const env = { PATH: tools + delimiter + process.env.PATH, PERILUNE_STD: version, TZ: 'UTC', LC_ALL: 'C' };
  const { stdout, stderr, status } = await run(['sh', '-c', command], [], { cwd: temporaryFolder(FILES), env });
  const [output, errors] = [stdout, stderr].map((text) => text.replace(/^(Lua 5\.\d)\S* {2}.*/gm, '$1'));
  return marked('|', output) + marked('!', errors) + (status === 0 ? '' : `? ${status}\n`);
}

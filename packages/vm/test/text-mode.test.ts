// Text mode on a file that stands in for one of Windows. `npm run test:platforms` tries the real ones.
import assert from 'node:assert/strict';
import { streamFile } from '../src/host/minimal';
import { Stream } from '../src/stdlib/io/stream';

/** A stream on bytes that arrive no more than `most` at a time. */
function open(bytes: string, most = Infinity) {
  const disk = { bytes, position: 0 };
  const file = streamFile({
    hasTextMode: true,
    read(count) {
      const piece = disk.bytes.slice(disk.position, disk.position + Math.min(count, most));
      disk.position += piece.length;
      return piece;
    },
    write(piece) {
      disk.bytes = disk.bytes.slice(0, disk.position) + piece + disk.bytes.slice((disk.position += piece.length));
    },
    seek: (whence, offset) => (disk.position = offset + (whence === 'cur' ? disk.position : 0)),
  });
  return { disk, stream: new Stream(file, 'r+', { reserve() {}, transfer() {}, post() {} }) };
}

describe('text mode', () => {
  for (const most of [1, 2, 3, Infinity]) {
    it(`reads alike, and counts positions in the file, with blocks of ${most}`, () => {
      assert.equal(open('a\r\n\r\r\nb\rc\n\r', most).stream.read(Infinity), 'a\n\r\nb\rc\n\r');
      const { stream } = open('ab\r\n\r\nc\r\nd\x1ae', most);
      const lines = [1, 2, 3, 4, 5].map(() => [stream.readLine(false), stream.seek('cur', 0)]);
      assert.equal(lines.join(' '), 'ab,4 ,6 c,9 d,10 ,10');
    });

    it(`changes mode, and goes from reading to writing, in the middle of a block of ${most}`, () => {
      const { disk, stream } = open('a\r\nb\r\nc\r\nrest', most);
      const lines = [true, false, true].map((isText) => (stream.setText(isText), stream.readLine(true)));
      assert.deepEqual(lines, ['a\n', 'b\r\n', 'c\n']);
      stream.write('\n');
      stream.setText(false);
      stream.post('\n');
      assert.equal(disk.bytes, 'a\r\nb\r\nc\r\n\r\n\nt');
    });
  }
});

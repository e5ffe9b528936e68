/** A word for whoever runs code that was written for Lua 5.1 under a later version. Logs stay as the reference's. */
import type { Feature } from '../feature';

const MISSING_GLOBAL =
  /attempt to call (?:a nil value \()?(?:global|local|upvalue) '(setfenv|getfenv|unpack|loadstring)'(?: \(a nil value)?\)/;

export const hints: Feature = {
  options: {},

  attach(session, _given, { version }) {
    if (version === '5.1') return;
    session.errorListeners.push((message) => {
      const name = MISSING_GLOBAL.exec(message.split('\n', 1)[0])?.[1];
      if (name === undefined || !session.streams.stderr.file.isTerminal()) return;
      session.complain(`hint: Lua ${version} has no '${name}'; for code that was written for 5.1, use --std=5.1`);
    });
  },
};

import fc from "fast-check";
import { expect, test } from "vitest";
import { LogReader } from "./logReader";
import { TICK } from "./markers";
import { Throttle } from "./throttle";

const LOG = `show,~~0;!~~

~~0 not found
a = 1; show,~~1;bad; ! ++++++ warning: only a comment

~~1 not found
++++++ warning: statement not recognised: bad
help,~~;~~2;!~~

${TICK}++++++ warning: statement not recognised: ~~2
no line end from SYSTEM~~3 not found
iteration: 1 error: 0.0
++++++ Error: seterrorflag : Errorcode: 1   Reported from pro_twiss:
++++++ Error: seterrorflag : Description: TWISS failed
 +-+-+- fatal: TRRUN:   out of memory

  Number of warnings: 4
4 in C and 0 in Fortran
`;

function read(chunks) {
  const events = [];
  const listener = {
    onMarker: (site) => events.push(site),
    onMessage: ({ severity, text }) => void events.push(`${severity} ${text}`),
  };
  const reader = new LogReader(listener, { ticks: true, restore: (lines) => lines });
  return { clean: chunks.map((chunk) => reader.read(chunk)).join(""), events };
}

test("a log loses its markers and yields its messages, wherever it is cut and whatever its line ends", () => {
  const lines = LOG.split(/(?<=\n)/);
  const { clean, events } = read([LOG]);
  expect(events).toEqual([
    0,
    1,
    "warning statement not recognised: bad",
    undefined,
    2,
    3,
    "error TWISS failed",
    "fatal TRRUN: out of memory",
  ]);
  expect(clean).toMatch(
    /^a = 1; bad; ! .*\n\n\+{6} warning: .*bad\nno line end from SYSTEMiteration[^~]*warnings: 3\n3 in C/,
  );
  const property = fc.property(fc.subarray([...lines.keys()]), fc.constantFrom("\n", "\r\n"), (cuts, end) => {
    const chunks = [0, ...cuts].map((from, index) => lines.slice(from, cuts[index]).join("").replaceAll("\n", end));
    expect(read(chunks.filter(Boolean))).toEqual({ clean: clean.replaceAll("\n", end), events });
  });
  fc.assert(property, { seed: 1, numRuns: 50 });
});

test("of a flood the throttle passes on the last whole lines, and counts the rest", () => {
  const batches = [];
  const throttle = new Throttle((text) => batches.push(text));
  for (let line = 0; line < 1e5; line++) throttle.push(`${String(line).padStart(9, "0")}\n`);
  throttle.flush();
  const [, dropped, shown] = /^\[… ([\d,]+) characters.*\n([^]*)$/.exec(batches.join(""));
  expect(shown).toMatch(/^(?:\d{9}\n){1000,7000}(?<=000099999\n)$/);
  expect(Number(dropped.replaceAll(",", "")) + shown.length).toBe(1e6);
});

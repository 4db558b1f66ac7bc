import { expect, test } from "vitest";
import { suggest } from "./suggest";

test.each([
  ["kl", "l ktap knl k1 k1s", "k1"],
  ["qskO7", "QSK17 QSK07", "QSK07"],
  ["betxx", "BETY BETX", "BETX"],
  ["ORM", "arm orm", "orm"],
  ["bmp.2", "bpm.1 bpm.2", "bpm.2"],
  ["quad", "quadrupole quadrupole2", "quadrupole"],
  ["q11", "Q1 Q2", "Q1"],
  ["qks37", "QSK07 QSK37", "QSK37"],
])("%s among %s means %s", (word, candidates, meant) => expect(suggest(word, candidates.split(" "))).toBe(meant));

test.each([
  ["QSK37", "QSK07 QSK3 QSK73 QSK371 QSL07"],
  ["mq.11r1.b1", "mq.11l1.b1 mq.1r1.b1 mq.11r1.b2"],
  ["mcbh.5", "mcbv.5"],
  ["k2", "k1"],
])("%s is not taken for another of its family", (word, candidates) =>
  expect(suggest(word, candidates.split(" "))).toBeUndefined(),
);

// Seeded random MAD-X programs, for comparing the interpreter with the real MAD-X.

import { dice } from "./dice";

// Sines and the like would turn a last-digit difference of two C libraries into a large one.
const EXACT_FUNCTIONS = ["abs", "floor", "ceil", "round", "frac"];

/** Expressions, deferred chains, branches, loops and macros. A deferred name reads only earlier ones, so there is no circle. */
export function randomProgram(seed) {
  const { next, below, pick, times } = dice(seed * 2654435761);
  const names = times(10, (index) => `${pick(["v", "K.", "my_"])}${index}`);
  const spell = (name) => pick([name, name.toUpperCase(), name.toLowerCase()]);
  const blank = () => pick(["", " ", " ", "\t", "\n", " ! note\n"]);
  let counters = 0;
  const macros = [];

  const operand = (depth, known) => {
    const choice = below(depth > 0 ? 10 : 5);
    if (choice < 2 || known.length === 0)
      return pick(["0", "1", "2", "3", ".5", "2.5", "4.", "1e1", "25D-1", "007", "pi"]);
    if (choice < 5) return spell(pick(known));
    if (choice < 7) return `(${expression(depth - 1, known)})`;
    if (choice === 7) return `sqrt(abs(${expression(depth - 1, known)}))`;
    // What MAD-X misreads inside brackets.
    if (choice === 8 && next() < 0.3)
      return `(${operand(0, known)} ${pick(["*", "-", "+", "/"])} -${operand(0, known)})`;
    return `${pick(EXACT_FUNCTIONS)}(${expression(depth - 1, known)})`;
  };
  const expression = (depth, known) =>
    pick(["", "", "", "-", "+"]) +
    operand(depth, known) +
    times(below(3), () =>
      next() < 0.1 ? `^${pick([0, 1])}` : `${blank()}${pick(["+", "-", "*", "/"])}${blank()}${operand(depth, known)}`,
    ).join("");
  const comparison = () =>
    `${expression(1, names)} ${pick(["<", ">", "<=", ">=", "==", "<>"])} ${expression(1, names)}`;
  const condition = () => (next() < 0.3 ? `${comparison()} ${pick(["&&", "||"])} ${comparison()}` : comparison());
  const block = (depth) => `{\n${times(1 + below(3), () => statement(depth - 1)).join("\n")}\n}`;

  const statement = (depth) => {
    const index = below(names.length);
    const earlier = names.slice(0, index);
    switch (below(depth > 0 ? 10 : 7)) {
      case 0:
      case 1:
        return `${pick(["", "", "real ", "int "])}${spell(names[index])} = frac(${expression(2, names)}) * 8 + ${below(9)};`;
      case 2:
        return `${spell(names[index])} ${pick([":=", ": ="])} ${expression(1, earlier)};`;
      case 3:
        return `const c${below(3)} ${pick(["=", ":="])} ${expression(1, names)};`;
      case 4:
        return `add2expr, var=${names[index]}, expr=${pick(["", "-"])}${earlier.length ? pick(earlier) : 1}*${below(4)};`;
      case 5:
      case 6:
        return macros.length
          ? `exec, ${pick(macros)}(${pick([pick(names), below(9), "$seven", "$half"])}, ${pick([below(9), "$seven"])});`
          : `c${below(3)}x = ${below(9)};`;
      case 7:
      case 8:
        return `if (${condition()}) ${block(depth)}${next() < 0.4 ? `\n${pick(["elseif", "else if"])} (${condition()}) ${block(depth)}` : ""}${next() < 0.5 ? `${pick([" ", "\n", ";\n"])}else ${block(depth)}` : ""};`;
      default: {
        const counter = `n${counters++}`;
        return `${counter} = 0;\nwhile (${counter} < ${below(4)}) { ${counter} = ${counter} + 1; ${block(depth).slice(1)};`;
      }
    }
  };

  const definitions = times(3, (index) => {
    const text = `m${index}(qq, zz): macro = { out.zz = qq * 2 + ${operand(1, names)}; ${block(1).slice(1)};`;
    macros.push(`m${index}`);
    return text;
  });
  const start = [
    "option, -echo, -info, -warn;",
    "seven = 7; half = 2.5;",
    ...names.map((name) => `${name} = ${below(9)};`),
  ];
  return `${[...start, ...definitions, ...times(15, () => statement(2))].join("\n")}\n`;
}

/** A sequence with classes, updates, `refer`, `from`, a subsequence and SEQEDIT, or a line; in use as `ring`. */
export function randomLattice(seed) {
  const { next, below, pick, times } = dice(seed * 2654435761);
  const lines = [
    "option, -echo, -info, -warn;",
    `option, rbarc=${pick([true, false])}, update_from_parent=${pick([true, false])};`,
    "k = 0.1; shift = 0;",
    `mq: quadrupole, l=${pick([0.5, 1])}, k1${pick(["=", ":="])}2*k, aperture={0.1, 0.2};`,
    `mb: ${pick(["rbend", "sbend"])}, l=1, angle${pick(["=", ":="])}k;`,
    "mm: multipole, knl:={0, k, 3};",
    `ms: solenoid, ${pick(["l=1, ksi=0.2", "l=1, ks:=k", "lrad=2, ksi=0.4", "ks=0.1, ksi=0.3"])};`,
    "mk: marker;",
    "q2: mq, aperture={0.3}; m2: mm, knl={1};",
    pick(["mq, k1=0.7;", "mq->k1 = 0.6;", "q2, k1:=3*k;", "mm, knl:={k};"]),
  ];
  const classes = ["mq", "mb", "mm", "ms", "mk", "q2", "m2"];
  if (next() < 0.25) {
    const member = (depth) =>
      `${pick(["", "", "-"])}${pick(["", "", "2*", "3*"])}${depth > 0 && next() < 0.5 ? pick([`(${list(depth - 1)})`, "cell", `pair(${pick(classes)}, cell)`]) : pick(classes)}`;
    const list = (depth) => times(1 + below(3), () => member(depth)).join(pick([", ", ", &\n"]));
    lines.push(`cell: line=(${list(0)}, mq);`, "pair(u, w): line=(u, w, -w, u);", `ring: line=(${list(2)});`);
  } else {
    const refer = () => pick(["", ", refer=entry", ", refer=exit", ", refer=centre"]);
    lines.push(
      `cell: sequence, l=6${refer()}${pick(["", ", refpos=inner"])};`,
      "q2, at=1.5;",
      "inner: mk, at=3.5;",
      "endsequence;",
    );
    lines.push(`ring: sequence, l${pick(["=", ":="])}200${refer()};`);
    const isNested = next() < 0.5;
    for (let slot = 1; slot < 10; slot++) {
      const where =
        slot !== 5 && next() < 0.4 ? `at${pick(["=", ":="])}${20 * (slot - 5)}+shift, from=ip` : `at=${20 * slot}`;
      if (slot === 5) lines.push("ip: mk, at=100;");
      else if (slot === 7 && isNested) lines.push(`cell, ${where};`);
      else lines.push(`${slot % 2 ? "" : `e${slot}: `}${pick(classes)}, ${where};`);
    }
    lines.push("endsequence;", "shift = 0.25;");
    const edits = [
      "install, element=new1, class=mq, at=10;",
      "install, element=q2, at=-10, from=ip;",
      "move, element=e2, by=3;",
      "move, element=e4, to=8, from=ip;",
      "remove, element=e6;",
      "replace, element=e8, by=mq;",
      "select, flag=seqedit, clear; select, flag=seqedit, class=multipole, range=#s/ip; remove, element=selected;",
      'select, flag=seqedit, clear; select, flag=seqedit, pattern="^e[68]"; install, element=m2, at=5, from=selected;',
    ].filter((edit) => next() < 0.4 && !(isNested && edit.startsWith("select")));
    if (next() < 0.7)
      lines.push(
        "seqedit, sequence=ring;",
        pick(["", "flatten;"]),
        ...edits,
        pick(["", "flatten;", "flatten; reflect;", "flatten; cycle, start=ip;"]),
        "endedit;",
      );
  }
  const energy = pick(["energy=7", "pc=3", "gamma=20", "beta=0.9", "brho=12"]);
  const extras = ["exn=2e-6", "ey=1e-8", "npart=1e11", "circ=200", "bcurrent=0.1", "sige=2e-3", "radiate"].filter(
    () => next() < 0.3,
  );
  lines.push(
    "k = 0.05;",
    `beam, ${pick(["particle=proton", "particle=electron", "particle=ion, mass=3.7, charge=2", "mass=0.5, charge=-2"])}, ${[energy, ...extras].join(", ")};`,
    pick(["", "beam, particle=positron;", "beam, ex=3e-9;"]),
    "use, sequence=ring;",
  );
  return `${lines.join("\n")}\n`;
}

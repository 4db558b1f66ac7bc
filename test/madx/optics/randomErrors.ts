// Seeded statements that assign errors to the lattices of randomLattice.ts, with MAD-X's random numbers.
const SELECTIONS = ["full", "full", "class=quadrupole", "class=qf", 'pattern="^e1"', "range=e2/e11", "range=e18/e5"];
const GENERATORS = ["", "", "", "option, rand=best;", "option, rand=best, randid=3; x = ranf(); eoption, seed=5;"];

export function randomErrors(dice) {
  const random = () => dice.pick(["gauss()", "tgauss(2.5)", "(ranf()-0.5)", "noise", "noise*noise", "0.7"]);
  const scaled = (size) => `${size}*${random()}`;
  const operator = () => dice.pick([":=", ":=", "="]);
  const orders = (sizes) => `${operator()}{${sizes.slice(0, 1 + dice.below(sizes.length)).map(scaled)}}`;
  const some = (names, value) => names.map((name) => (dice.chance(0.5) ? `, ${name}${value()}` : "")).join("");
  const statements = [
    () => `ealign${some(["mrex", "dpsi", "dx", "dy", "ds", "dphi", "dtheta"], () => operator() + scaled(1e-4))};`,
    () => `ealign, dy:=${scaled(1e-4)}, dx:=${scaled(1e-4)};`,
    () => `efcomp${some(["dks", "dkn"], () => orders([3e-5, 3e-4, 0.02, 1, 50]))};`,
    () =>
      `efcomp, order=0, radius=${dice.pick([0.02, -0.03])}${some(["dknr", "dksr"], () => orders([1e-4, 1e-4, 1e-4]))}` +
      `${dice.some({ dkn: "{0, 1e-4}" })}${dice.chance(0.3) ? ", hyster=1, hcoeffn={1e-5, 2e-4, 0, 0, 0, 1e-4, 1e-3}" : ""};`,
    () =>
      `select, flag=error, clear; select, flag=error, class=qd; efcomp, order=1, radius=0.02, dknr:={0, 1e-3*noise};`,
    () => `eoption, ${dice.pick(["add", "add=true", "add=false", `seed=${dice.below(1e9)}`])};`,
    () => `select, flag=error, ${dice.pick(SELECTIONS)};`,
    () => `select, flag=error, clear; select, flag=error, ${dice.pick(SELECTIONS)};`,
    () =>
      dice.pick([
        `x = ${random()};`,
        `value, ${random()};`,
        `if (${random().replace("()", "(0)")} > 0) { x = ranf(); }`,
      ]),
  ];
  return `noise := tgauss(2); ${dice.pick(GENERATORS)}
select, flag=error, ${dice.pick(SELECTIONS)};
${dice.times(12, () => dice.pick(statements)()).join("\n")}`;
}

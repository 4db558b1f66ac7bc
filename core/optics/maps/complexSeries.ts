import type { Series } from "./series";

export type Complex = [real: Series, imaginary: Series];

export function sum(a: Complex, b: Complex): Complex {
  return [a[0].plus(b[0]), a[1].plus(b[1])];
}

export function product(a: Complex, b: Complex): Complex {
  return [a[0].times(b[0]).minus(a[1].times(b[1])), a[0].times(b[1]).plus(a[1].times(b[0]))];
}

/** Times a plain complex number. */
export function multiple([a, b]: Complex, real: number, imaginary: number): Complex {
  return [a.times(real).plus(b.times(-imaginary)), a.times(imaginary).plus(b.times(real))];
}

/** The probability that Student's t lies within ±√dof·tan(angle), from the finite series for whole degrees of freedom. */
function probabilityWithin(angle: number, dof: number): number {
  const isOdd = dof % 2 === 1;
  let term = isOdd ? Math.cos(angle) : 1;
  let sum = 0;
  for (let power = Number(isOdd); power <= dof - 2; power += 2) {
    sum += term;
    term *= (Math.cos(angle) ** 2 * (power + 1)) / (power + 2);
  }
  return isOdd ? (2 / Math.PI) * (angle + Math.sin(angle) * sum) : Math.sin(angle) * sum;
}

/** The t that is exceeded in size with this probability. */
export function studentLimit(probability: number, dof: number): number {
  let [low, high] = [0, Math.PI / 2];
  for (let halving = 0; halving < 60; halving++) {
    const middle = (low + high) / 2;
    if (1 - probabilityWithin(middle, dof) > probability) low = middle;
    else high = middle;
  }
  return Math.sqrt(dof) * Math.tan(low);
}

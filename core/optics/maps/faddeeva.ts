// The complex error function w(z) = exp(−z²)·erfc(−iz) in the upper half plane, by Weideman's rational approximation.
const TERMS = 40;
const SCALE = Math.sqrt(TERMS / Math.SQRT2);

let coefficients: number[] | undefined;

/** The Fourier coefficients of (L² + t²)·exp(−t²), where t = L·tan(θ/2); the highest first. */
function findCoefficients(): number[] {
  const points = 2 * TERMS;
  return Array.from({ length: TERMS }, (_, index) => {
    let sum = 0;
    for (let point = 1 - points; point < points; point++) {
      const angle = (point * Math.PI) / points;
      const t = SCALE * Math.tan(angle / 2);
      sum += (SCALE * SCALE + t * t) * Math.exp(-t * t) * Math.cos((TERMS - index) * angle);
    }
    return sum / (2 * points);
  });
}

export function faddeeva(x: number, y: number): [real: number, imaginary: number] {
  // u = 1/(L − iz), and the polynomial is in (L + iz)·u = 2L·u − 1.
  const norm = (SCALE + y) ** 2 + x * x;
  const [ur, ui] = [(SCALE + y) / norm, x / norm];
  const [zr, zi] = [2 * SCALE * ur - 1, 2 * SCALE * ui];
  let [pr, pi] = [0, 0];
  for (const coefficient of (coefficients ??= findCoefficients()))
    [pr, pi] = [pr * zr - pi * zi + coefficient, pr * zi + pi * zr];
  const [qr, qi] = [2 * (pr * ur - pi * ui) + 1 / Math.sqrt(Math.PI), 2 * (pr * ui + pi * ur)];
  return [qr * ur - qi * ui, qr * ui + qi * ur];
}

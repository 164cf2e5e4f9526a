// Where a module's members are drawn: Fruchterman and Reingold's forces, from a fixed start.

const STEPS = 250;

/** Places from 0 to 1. @param {number} count @param {number[][]} links @returns {number[][]} */
function layOut(count, links) {
  // On a sunflower's spiral, with the leading members in the middle.
  const places = Array.from({ length: count }, (_, at) => (
    [Math.cos, Math.sin].map((wave) => Math.sqrt(at + 0.5) * wave(at * Math.PI * (3 - Math.sqrt(5))))
  ));
  for (let step = 0; step < STEPS; step += 1) {
    // A weak pull to the middle holds on to the parts that have no link.
    const forces = places.map(([x, y]) => [-0.2 * x, -0.2 * y]);
    const push = (a, b, strength) => {
      const [dx, dy] = [places[a][0] - places[b][0], places[a][1] - places[b][1]];
      const scale = strength(dx * dx + dy * dy + 1e-6);
      forces[a][0] += scale * dx;
      forces[a][1] += scale * dy;
      forces[b][0] -= scale * dx;
      forces[b][1] -= scale * dy;
    };
    for (let a = 0; a < count; a += 1) for (let b = 0; b < a; b += 1) push(a, b, (square) => 1 / square);
    for (const [a, b] of links) push(a, b, (square) => -Math.sqrt(square));
    const reach = 0.2 * Math.sqrt(count) * (1 - step / STEPS) ** 2;
    forces.forEach(([x, y], at) => {
      const scale = Math.min(1, reach / (Math.hypot(x, y) + 1e-9));
      places[at] = [places[at][0] + scale * x, places[at][1] + scale * y];
    });
  }
  const [across, down] = [0, 1].map((axis) => spreadEvenly(places.map((place) => place[axis])));
  return across.map((x, at) => [x, down[at]]);
}

/** Halfway to their ranks, so that an outlier does not squeeze the rest together.
 *  @param {number[]} values @returns {number[]} */
function spreadEvenly(values) {
  const sorted = [...values].sort((a, b) => a - b);
  const range = sorted.at(-1) - sorted[0];
  if (range < 1e-9) return values.map(() => 0.5);
  return values.map((x) => ((x - sorted[0]) / range + sorted.indexOf(x) / (values.length - 1)) / 2);
}

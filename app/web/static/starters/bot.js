// First-Fit for a batchcolor contest. Its name there: 'plain:node bot.js'
async function main() {
  const { createInterface } = await import("node:readline");
  const lines = createInterface({ input: process.stdin })[Symbol.asyncIterator]();
  const numbers = async () => (await lines.next()).value?.split(" ").map(Number);

  // objective: 0 counts the largest color, 1 the sum. k: the most batches, or 0 if that is hidden.
  const [objective, k, hasIntervals, milliseconds] = await numbers();
  const color = []; // of each vertex so far; 0 until it has one
  const neighbors = [];
  const intervals = []; // first and last, both included

  for (let batch; (batch = await numbers()); ) {
    const [n, m] = batch;
    const first = color.length;
    for (let i = 0; i < n; i++) {
      color.push(0);
      neighbors.push([]);
    }
    for (let i = 0; i < m; i++) {
      const [u, v] = await numbers();
      neighbors[u].push(v);
      neighbors[v].push(u);
    }
    if (hasIntervals) {
      for (let i = 0; i < n; i++) intervals.push(await numbers());
    }

    // Your algorithm goes here. This one gives each vertex the smallest color that is free.
    for (let v = first; v < first + n; v++) {
      const taken = new Set(neighbors[v].map((u) => color[u]));
      color[v] = 1;
      while (taken.has(color[v])) color[v] += 1;
    }

    console.log(color.slice(first).join(" "));
  }
}

main();

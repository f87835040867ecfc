// A First-Fit bot for Node, with no dependencies. Run: node bot.js [PORT]
const http = require("node:http");
const { json } = require("node:stream/consumers");

function firstFit({ vertices, edges, forbidden }) {
  const colors = new Map();
  const earlier = new Map(vertices.map((v) => [v, []]));
  for (const [u, v] of edges) earlier.get(v).push(u); // always u < v, and v is new
  vertices.forEach((v, i) => {
    const taken = new Set([...forbidden[i], ...earlier.get(v).map((u) => colors.get(u))]);
    let color = 1;
    while (taken.has(color)) color += 1;
    colors.set(v, color);
  });
  return [...colors.values()];
}

http
  .createServer(async (request, response) => {
    if (!request.url.startsWith("/move")) return response.writeHead(404).end();
    try {
      const { batch } = await json(request);
      response.end(JSON.stringify({ colors: firstFit(batch) }));
    } catch (error) {
      response.writeHead(500).end(String(error));
    }
  })
  .listen(Number(process.argv[2] ?? 9000), "127.0.0.1");

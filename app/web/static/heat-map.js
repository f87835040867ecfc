// The worst ratio of each algorithm against each adversary.
import { gameLink, h } from "./dom.js";
import { tellApart } from "./labels.js";
import { count, ratioText } from "./words.js";

const pairKey = (adversary, algorithm) => JSON.stringify([adversary, algorithm]);
const byPair = (items) => new Map(items.map((item) => [pairKey(item.adversary, item.algorithm), item]));

export function heatMap({ algorithms, unplayable }, cells, showAdversary) {
  const [played, refused] = [byPair(cells), byPair(unplayable)];
  const highest = cells.reduce((most, cell) => Math.max(most, cell.worst?.ratio.lower ?? 1), 1.001);
  const labels = algorithms.map(({ label }) => label);
  const showAlgorithm = tellApart(labels);

  function square(adversary, algorithm) {
    const pair = pairKey(adversary, algorithm);
    const element = played.has(pair)
      ? playedSquare(played.get(pair), highest)
      : h("td.quiet", { title: refused.get(pair)?.reason }, refused.has(pair) ? "cannot play" : "–");
    // On a phone the squares of a row wrap, so each one names its column.
    element.dataset.title = algorithm;
    return element;
  }

  const rows = [...new Set(cells.map((cell) => cell.adversary))].map((adversary) =>
    h("tr", h("th", { scope: "row" }, showAdversary(adversary)), labels.map((algorithm) => square(adversary, algorithm))),
  );
  const head = h("tr", h("th"), labels.map((label) => h("th", { scope: "col" }, showAlgorithm(label))));
  return [h("div.scroll", h("table.heat", h("thead", head), h("tbody", rows))), h("small", "Each cell leads to its worst game.")];
}

function playedSquare({ worst, forfeits, forfeit_link, aborted, abort_reason }, highest) {
  const content = [
    ratioText(worst?.ratio, 2),
    forfeits > 0 && h("small", `${count(forfeits)} forfeited`),
    aborted > 0 && h("small", { title: abort_reason }, `${count(aborted)} aborted`),
  ];
  const element = h(forfeits ? "td.lost" : "td.hot", gameLink(forfeit_link ?? worst?.link, content));
  element.style.setProperty("--heat", Math.log(worst?.ratio.lower ?? 1) / Math.log(highest));
  return element;
}

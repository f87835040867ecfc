// The cost after each batch, against the optimum and the theorems' bounds.
import { costBounds } from "./bounds.js";
import { h, shape } from "./dom.js";
import { count } from "./words.js";

const [WIDTH, HEIGHT] = [1000, 100];
/** A guarantee far above the cost would flatten the chart, so it is only listed. */
const MOST_HEADROOM = 3;

function marksOf({ result, rules }) {
  if (!result) return [];
  const { forced, guarantee } = costBounds({ result, rules });
  const marks = [
    { kind: "optimum", name: result.optimum.exact ? "optimum" : "best found", cost: result.optimum.upper },
    { kind: "forced", name: "forced", cost: forced },
    { kind: "guarantee", name: "guarantee", cost: guarantee },
  ];
  return marks.filter(({ cost }) => cost);
}

/** A click calls `onPick(batch)`. `show(step)` marks where the replay is. */
export function costChart(steps, game, onPick) {
  const { batch: batches, cost: finalCost } = steps.at(-1);
  const marks = marksOf(game);
  const drawn = marks.filter(({ kind, cost }) => kind !== "guarantee" || cost <= MOST_HEADROOM * finalCost);
  const top = Math.max(1, finalCost, ...drawn.map(({ cost }) => cost));
  const x = (batch) => (WIDTH * batch) / batches;
  const y = (cost) => HEIGHT * (1 - cost / top);
  const rises = steps.filter((step, at) => step.cost !== steps[at - 1]?.cost);
  const stairs = `M0 ${HEIGHT}${rises.map(({ batch, cost }) => `H${x(batch - 1).toFixed(1)}V${y(cost).toFixed(1)}`).join("")}H${WIDTH}`;
  const future = shape("rect.future", { y: -3, height: HEIGHT + 3 });
  const present = shape("rect.present", { height: HEIGHT, width: Math.max(x(1), 3) });
  const onclick = ({ clientX }) => {
    const { left, width } = plot.getBoundingClientRect();
    onPick(Math.ceil(((clientX - left) / width) * batches));
  };
  const summary = `Cost by batch: ${count(steps[0].cost)} after batch ${steps[0].batch}, and ${count(finalCost)} at the end`;
  const plot = shape(
    "svg",
    { viewBox: `0 0 ${WIDTH} ${HEIGHT}`, preserveAspectRatio: "none", role: "img", "aria-label": summary, onclick },
    shape("path.area", { d: `${stairs}V${HEIGHT}z` }),
    shape("path.cost", { d: stairs }),
    future,
    present,
    drawn.map(({ kind, cost }) => shape(`path.${kind}`, { d: `M0 ${y(cost)}H${WIDTH}` })),
  );
  const soFar = h("b");
  const key = (kind, name, value) =>
    h("li", shape("svg", { viewBox: "0 0 24 8", "aria-hidden": "true" }, shape(`path.${kind}`, { d: "M0 4H24" })), name, value);
  const legend = h("ul.meters", key("cost", "cost so far", soFar), marks.map(({ kind, name, cost }) => key(kind, name, h("b", count(cost)))));
  const ends = (kind, ...texts) => h(`div.${kind}`, texts.map((text) => h("span", text)));
  return {
    element: h(
      "div.chart",
      h("h2", "Cost by batch"),
      legend,
      h("div.plot", ends("costs", count(top), "0"), plot, ends("batches", "batch 1", `batch ${count(batches)}`)),
    ),
    show({ batch, cost }) {
      soFar.textContent = count(cost);
      present.setAttribute("x", Math.min(x(batch - 1), WIDTH - 3));
      future.setAttribute("x", x(batch));
      future.setAttribute("width", WIDTH - x(batch));
    },
  };
}

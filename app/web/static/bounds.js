// What the players' theorems say about a finished game.
import { badge, card, h } from "./dom.js";
import { count } from "./words.js";

/** The least and the most that the claims allow the cost to be; each is null if none says. */
export function costBounds({ rules, result: { bounds, cost, distinct_colors } }) {
  // The largest color is at least the number of colors.
  const isBelowCost = (value) => value === cost || (rules.objective === "colors" && value === distinct_colors);
  const standing = bounds.filter(({ holds }) => holds !== false);
  const floors = standing.filter(({ value, at_least }) => at_least && isBelowCost(value));
  const ceilings = standing.filter(({ value, at_most }) => at_most && value === cost);
  return {
    forced: floors.length > 0 ? Math.max(...floors.map(({ at_least }) => at_least)) : null,
    guarantee: ceilings.length > 0 ? Math.min(...ceilings.map(({ at_most }) => at_most)) : null,
  };
}

export const claimsCard = ({ bounds }) => bounds.length > 0 && card("What the theorems say", h("ul.claims", bounds.map(claim)));

function claim({ player, claim: text, holds, value, at_least, at_most }) {
  const verdict = holds === null ? "undecided" : holds ? "holds" : "refuted";
  const numbers = [at_least !== null && `${count(at_least)} ≤`, count(value), at_most !== null && `≤ ${count(at_most)}`];
  return h("li", badge(verdict), h("span", `The ${player}: ${text}`), h("code", numbers.filter(Boolean).join(" ")));
}

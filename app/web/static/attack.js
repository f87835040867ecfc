// A person is the adversary. Each batch that they reveal plays the whole input so far as a `script`,
// with the same seed and rules, so the algorithm gives the earlier batches the same colors again.
import { catalog, get, isOpen, pause, post } from "./api.js";
import { CHALLENGES } from "./challenges.js";
import { button, field, select } from "./controls.js";
import { card, fill, gameLink, goal, h, notice, problem } from "./dom.js";
import { editor, GRAPH, INTERVALS } from "./editor.js";
import { loadFigure } from "./figure.js";
import { playerPicker } from "./players.js";
import { batchesText, capitalized, counted, listed } from "./words.js";

const MOST_VERTICES = 40;
const RECOLORED = "Earlier vertices have changed color. Each reveal plays all of your input again, and this time the algorithm or its settings differed.";
const HOW = new Map([
  [GRAPH, ["Tap a free spot to add a vertex, then tap others to join it to them. Drag to tidy up.", "Tab and Enter join a vertex · the arrows move it"]],
  [INTERVALS, ["Drag across the board to draw an interval. Drag its middle to move it, and an end to stretch it.", "Tab to a new bar · ← → move it · ↑ ↓ stretch it"]],
]);

export async function attackPage({ query }) {
  const challenge = CHALLENGES.find(({ name }) => name === query.get("game")) ?? CHALLENGES[0];
  const { name, title, batches, par } = challenge;
  const kind = challenge.hasIntervals ? INTERVALS : GRAPH;
  // `stops` has the vertices after each batch that was revealed.
  const fresh = { items: [], stops: [], colors: [], palette: [], algorithm: { name: "first-fit" }, seed: Math.floor(Math.random() * 1e6) };
  const state = JSON.parse(sessionStorage.getItem(`attack ${name}`)) ?? fresh;
  const { items, stops } = state;
  let asked = null;
  const used = () => new Set(state.colors).size;
  const isOver = () => used() >= challenge.colors || stops.length === batches || state.colors.length === MOST_VERTICES;
  const mayAdd = () => !isOver() && items.length < (batches === "online" ? state.colors.length + 1 : MOST_VERTICES);

  const [progress, outcome, messages, status] = [h("span"), h("div"), h("div"), h("p.inspector", { "aria-live": "polite" })];
  const board = editor(kind, items, mayAdd, () => show());
  const picker = playerPicker("Algorithm", await catalog("algorithms"), { chosen: state.algorithm.name, others: [] });
  const add = button(kind === GRAPH ? "Add a vertex" : "Add an interval", () => board.add());
  const undo = button("Undo", () => cutTo(items.length > state.colors.length ? items.length - 1 : items.length, stops.length - (items.length === state.colors.length)));
  const reveal = button("Reveal", () => ask([...stops, items.length]), { class: "primary" });
  const panel = h("section.card.board", board.element, status, messages, h("div.actions", reveal, add, undo, button("Start over", () => cutTo(0, 0))), h("small.keys", `Keys: ${HOW.get(kind)[1]}`));

  function cutTo(vertices, revealed) {
    if (revealed < stops.length) state.id = null;
    [items.length, stops.length] = [vertices, revealed];
    state.colors.length = stops.at(-1) ?? 0;
    show();
  }

  /** Nothing changes unless the referee lets the game finish. Of two calls under way, the later counts. */
  async function ask(wanted) {
    asked = wanted;
    panel.inert = true;
    const { played, message, faults } = await picker
      .read()
      .then((algorithm) => play(challenge, state, wanted, algorithm))
      .catch(({ message }) => ({ message }));
    if (wanted !== asked) return;
    panel.inert = false;
    const isRecolored = played && wanted.length > stops.length && state.colors.some((color, vertex) => color !== played.colors[vertex]);
    if (played) {
      stops.splice(0, Infinity, ...wanted);
      Object.assign(state, played);
    }
    show(faults, message);
    if (isRecolored) fill(messages, notice(RECOLORED));
    if (document.activeElement === document.body) (add.disabled ? undo : add).focus({ preventScroll: true });
    (message ? messages : outcome).scrollIntoView({ block: "nearest" });
  }

  function show(faults = [], complaint = null) {
    sessionStorage.setItem(`attack ${name}`, JSON.stringify(state));
    board.draw(state.colors, state.palette, faults);
    const turn = batches === "online" || isOver() ? "" : ` · batch ${stops.length + 1} of ${batches}`;
    fill(progress, `${counted(used(), "color")} on ${counted(state.colors.length, "vertex", "vertices")}${turn}`);
    fill(status, items.length > state.colors.length ? aboutLatest(kind, items, state.colors) : !isOver() && HOW.get(kind)[0]);
    fill(messages, complaint && problem(complaint));
    fill(outcome, isOver() && verdict(challenge, state, used()));
    [add.disabled, undo.disabled, reveal.disabled] = [!mayAdd(), items.length === 0, items.length === state.colors.length];
  }

  // Another algorithm colors the same input anew.
  picker.element.addEventListener("change", () => stops.length > 0 && ask([...stops]));
  const names = CHALLENGES.map((each) => [each.name, `${each.title}, ${batchesText(each.batches)}: ${each.colors} colors`]);
  const games = select(names, { onchange: () => (location.hash = `#/attack?game=${games.value}`) });
  games.value = name;
  show();
  const rule = batches === "online" ? "You reveal one vertex at a time" : `You have ${batches} batches of any size`;
  return [
    h("h1", "Be the adversary"),
    h("p.lead", `${title}. ${rule}, and see the colors before you go on. Par is the fewest vertices that beat every deterministic algorithm.`),
    goal(`Force ${challenge.colors} colors. Par is ${par}.`, progress),
    panel,
    outcome,
    h("div.pair.apart", card("Algorithm", picker.element), card("Game", field("Class, batches and goal", games))),
  ];
}

/** Gives what was `played`; or else a `message`, and the `faults` to mark. */
async function play(challenge, { items, seed, colors: earlier }, stops, algorithm) {
  const { graphClass, batches, colors, optimum, hasIntervals } = challenge;
  const script = stops.map((stop, at) => {
    const start = stops[at - 1] ?? 0;
    const own = items.slice(start, stop);
    if (hasIntervals) return { intervals: own.map(({ lo, hi }) => [lo, hi, "left"]) };
    return { size: own.length, edges: own.flatMap(({ neighbors }, offset) => neighbors.map((u) => [u, start + offset])) };
  });
  // The algorithm is told the number of batches, which must not change from one game to the next.
  while (batches !== "online" && script.length < batches) script.push(hasIntervals ? { intervals: [] } : { size: 0 });
  // Left to itself, `perfect` would solve another game than this one.
  const isBare = algorithm.name === "perfect" && !algorithm.params.colors && !algorithm.params.vertices;
  let game = await post("games", {
    adversary: { name: "script", params: { batches: script, graph_class: graphClass } },
    algorithm: isBare ? { name: "perfect", params: { colors, optimum, ...algorithm.params } } : algorithm,
    hide_k: batches === "online",
    seed,
  });
  while (isOpen(game)) game = await pause(1).then(() => get(`games/${game.id}`));
  const refusal = refusalOf(game, challenge, items, earlier.length);
  if (refusal) return refusal;
  const { vertices, palette } = await loadFigure(game.id, "played");
  return { played: { algorithm, palette, id: game.id, colors: [...vertices.values()].map(({ color }) => color) } };
}

/** Why this game does not count, with the vertices to blame; or null. */
function refusalOf({ failure, result, status }, { optimum, hasIntervals }, items, revealed) {
  const all = [...items.keys()];
  if (failure) {
    const message = status === "forfeited" ? `The algorithm forfeited: ${failure.detail}` : failure.detail.replace(/^.*it promised/, "you promised");
    return { faults: failure.edge ?? [], message: `${capitalized(message)}.` };
  }
  if (!(result.optimum.upper > optimum)) return null;
  if (!hasIntervals) return { faults: all.slice(revealed), message: `With what is marked in red, the graph is no longer ${optimum}-colorable.` };
  const faults = items.map(({ lo }) => all.filter((v) => items[v].lo <= lo && lo < items[v].hi)).find((over) => over.length > optimum);
  return { faults, message: `Intervals ${listed(faults)} overlap at one point, and at most ${optimum} may.` };
}

function aboutLatest(kind, items, colors) {
  const latest = items.length - 1;
  const met = [...items.keys()].filter((other) => other !== latest && kind.meets(items, other, latest));
  const taken = [...new Set(met.map((other) => colors[other]))].filter(Boolean).sort((a, b) => a - b);
  if (met.length === 0) return `Vertex ${latest} meets no other.${kind === GRAPH && latest > 0 ? " Tap those that it should meet." : ""}`;
  return `Vertex ${latest} meets ${listed(met)}${taken.length > 0 ? `, with color${taken.length > 1 ? "s" : ""} ${listed(taken)}` : ""}.`;
}

function verdict({ name, par, colors: wanted }, { colors, algorithm, id }, used) {
  const replay = id && h("p", gameLink(id, "The replay and its transcript"));
  if (used < wanted) return h("section.card.verdict", h("h2", `${algorithm.name} held out`), h("p", `It kept to ${counted(used, "color")}, and you have nothing left to reveal. Undo a batch, or start over.`), replay);
  const key = `best ${name} ${algorithm.name}`;
  const [size, best] = [colors.length, Math.min(colors.length, localStorage.getItem(key) ?? Infinity)];
  localStorage.setItem(key, best);
  const [headline, lesson] = {
    "-1": [`${par - size} under par`, "A better algorithm would have held out: try perfect."],
    0: ["Par", "No fewer would do against the best algorithm."],
    1: [`${size - par} over par`, `${par} are enough against any deterministic algorithm.`],
  }[Math.sign(size - par)];
  const yours = `You made ${algorithm.name} use ${used} colors on ${size} vertices.${best < size ? ` Your best is ${best}.` : ""}`;
  return h("section.card.verdict", h("h2", headline), h("p", `${yours} ${lesson}`), replay);
}

// One game: a replay once it has ended, and until then a board to play on or a wait.
import { playOn, rematchCard } from "./again.js";
import { download, get, isOpen, pause, remove } from "./api.js";
import { claimsCard } from "./bounds.js";
import { action } from "./controls.js";
import { badge, facts, h, notice, stat } from "./dom.js";
import { loadFigure, markFaults, numberVertices } from "./figure.js";
import { byHand } from "./hand.js";
import { labelOf } from "./labels.js";
import { puzzleOf } from "./puzzles.js";
import { replay } from "./replay.js";
import { lesson } from "./review.js";
import { leaveSeat, seatAt } from "./seats.js";
import { readingLine } from "./upload.js";
import { verdict } from "./verdict.js";
import { capitalized, count, counted, objectiveText, ratioText, timeText } from "./words.js";

export async function gamePage(context) {
  let game;
  try {
    game = await get(`games/${context.id}`);
  } catch (error) {
    if (error.status !== 409) throw error;
    return withheld(error.message, context.me);
  }
  if (!isOpen(game)) return ended(game, context);
  const seat = seatAt(game.id);
  return game.batch && seat ? byHand(game, seat, context) : underWay(game, context);
}

function withheld(reason, me) {
  const ofContest = reason.includes("contest");
  const why = "A game could give away the adversaries, so until then only its entrant and admins can open it.";
  return [
    h("h1", "This game cannot be shown yet"),
    h("section.card", h("p", `${capitalized(reason)}.`), ofContest && [h("p", why, ` You are signed in as ${me.name}.`), h("a", { href: "#/contests" }, "Contests")]),
  ];
}

function underWay(game, { me, reload }) {
  const messages = h("div");
  const end = action("End this game", messages, async () => {
    if (confirm("End this game for good? It will have no score.")) await remove(`games/${game.id}`).then(() => reload());
  });
  pause(game.batch ? 5 : 1).then(reload);
  const waiting = h("p", "This game is under way. Its replay is shown when it ends.");
  return [heading(game), h("section.card", waiting, messages, (me.admin || me.name === game.owner) && end)];
}

async function ended(game, context) {
  const { id, adversary, result } = game;
  const seat = leaveSeat(id);
  const [played, review] = await Promise.all([loadFigure(id, "played"), puzzleOf(game) && get(`games/${id}/review`)]);
  const taught = review && (await lesson(game, review));
  if (game.failure?.edge && !played.clashing) markFaults(played, [game.failure.edge]);
  if (game.failure && !played.isSchedule) numberVertices(played);
  const messages = h("div");
  const save = (title, route, filename = route) => action(title, messages, () => download(`games/${id}/${route}`, filename));
  return [
    heading(game, seat && "You"),
    [seat?.difference, ...game.warnings].filter(Boolean).map(notice),
    seat ? verdict(game, review) : game.failure && failure(game.failure, played),
    seat && taught,
    result && scores(result),
    !seat && taught,
    played.steps.length > 0 && (await replay(game, played, adversary && playOn(game, played.steps), context)),
    result && claimsCard(result),
    adversary ? await rematchCard(game) : notice("This game is part of a contest. Its adversary, its seed and a rematch come once that has closed."),
    h("div.actions", save("Transcript", "transcript", "transcript.json"), save("Figure", "figure.svg"), save("Colors as CSV", "coloring.csv")),
    messages,
  ];
}

function heading({ adversary, algorithm, status, seed, rules, filename, reading, owner, created, contest }, you) {
  const player = you || algorithm?.name || owner || "Posted moves";
  const opponent = adversary?.name === "puzzle" ? `the puzzle ${adversary.params.game}` : (adversary?.name ?? "a hidden adversary");
  return [
    contest && h("p.crumb", h("a", { href: `#/contests/${contest}` }, "← Its contest")),
    h("div.title", h("h1", filename ? `${filename}, colored by ${you ? "you" : player}` : `${player} against ${opponent}`), badge(status)),
    reading && readingLine(reading),
    facts(
      adversary && labelOf(adversary, filename && adversary.name),
      algorithm ? labelOf(algorithm) : !you && "posted moves",
      objectiveText(rules.objective),
      seed !== null && `seed ${seed}`,
      owner && `by ${owner}`,
      timeText(created),
    ),
  ];
}

function failure({ kind, batch, detail, reply }, { clashing, note }) {
  const marked = note ? "Those that are drawn are marked in red." : "All are marked in red.";
  return h(
    "div.problem",
    h("strong", `${kind}${batch ? ` in batch ${batch}` : ""}: `),
    detail,
    clashing > 0 && h("p", `${count(clashing)} vertices share their color with a neighbor. ${marked}`),
    reply && h("pre", reply),
  );
}

function scores({ cost, distinct_colors, optimum, ratio, vertices, edges, batches }) {
  return h(
    "div.stats",
    stat("Cost", count(cost), counted(distinct_colors, "distinct color")),
    stat("Optimum", ratioText(optimum), `${optimum.exact ? "exact" : "a bracket"} · ${optimum.method}`),
    stat("Ratio", ratioText(ratio), "cost ÷ optimum"),
    stat("Vertices", count(vertices), `${counted(edges, "edge")} · ${counted(batches, "batch", "batches")}`),
  );
}

// Shows the page that the address names. Each page is an async function that returns its content.
import { pause, setKey } from "./api.js";
import { fill, h } from "./dom.js";
import { gamePage } from "./game.js";
import { gamesPage, tournamentsPage } from "./lists.js";
import { newGamePage, newTournamentPage } from "./start.js";
import { tournamentPage } from "./tournament.js";

const PAGES = [
  [/^\/games\/(\w+)$/, gamePage],
  [/^\/games$/, gamesPage],
  [/^\/tournaments\/new$/, newTournamentPage],
  [/^\/tournaments\/(\w+)$/, tournamentPage],
  [/^\/tournaments$/, tournamentsPage],
  [/^/, newGamePage],
];
const main = document.querySelector("main");
let visit = new AbortController();

async function show() {
  visit.abort();
  visit = new AbortController();
  const { signal } = visit;
  const [path, query] = location.hash.slice(1).split("?");
  const [pattern, page] = PAGES.find(([candidate]) => candidate.test(path));
  for (const link of document.querySelectorAll("nav a")) {
    link.ariaCurrent = link.hash === `#/${path.split("/")[1] ?? ""}` ? "page" : null;
  }
  main.ariaBusy = "true";
  let content;
  const reload = () => signal.aborted || show();
  try {
    content = await page({ id: path.match(pattern)[1], query: new URLSearchParams(query), signal, reload });
  } catch (error) {
    content = error.status === 401 ? keyForm() : h("p.problem", { role: "alert" }, error.message);
    if (error.status === 503) {
      content.append(" This page keeps trying.");
      pause(2).then(reload);
    }
  }
  if (signal.aborted) return;
  fill(main, content).ariaBusy = "false";
  document.title = `${main.querySelector("h1")?.textContent ?? "Error"} · batchcolor`;
}

function keyForm() {
  const key = h("input", { type: "password", required: true, pattern: "[!-~]+", autocomplete: "off" });
  const onsubmit = (event) => {
    event.preventDefault();
    setKey(key.value);
    show();
  };
  return h(
    "form.card.narrow",
    { onsubmit },
    h("h1", "This server needs a key"),
    sessionStorage.getItem("key") && h("p.problem", { role: "alert" }, "That key was not accepted."),
    h("label", "API key", key),
    h("button.primary", "Continue"),
  );
}

addEventListener("hashchange", show);
show();

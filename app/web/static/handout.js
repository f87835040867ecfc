// What a student needs to enter a contest: its statement, a sample game, a starter and the command.
import { copyButton, field, select } from "./controls.js";
import { card, fill, h } from "./dom.js";
import { entrantAddress } from "./leaderboard.js";
import { objectiveText } from "./words.js";

const STARTERS = {
  Python: { file: "bot.py", run: "python3 bot.py" },
  Java: { file: "Bot.java", build: "javac Bot.java", run: "java Bot" },
  JavaScript: { file: "bot.js", run: "node bot.js" },
  "C++": { file: "bot.cpp", build: "g++ -O2 -o bot bot.cpp", run: "./bot" },
};

const code = (text) => h("code", text);
const command = (text) => h("div.command", code(text), copyButton("Copy", () => text));

/** Paragraphs are parted by blank lines. One that is indented or a list keeps its lines. */
export function statement({ description }) {
  const paragraph = (text) => h(/^(\s|[-*] |\d+\. )/m.test(text) ? "p.as-typed" : "p", text);
  return Boolean(description) && card("The task", h("div.prose", description.split(/\n(?:[ ]*\n)+/).map(paragraph)));
}

export function samples(contest) {
  const { samples } = contest;
  if (samples.length === 0) return false;
  const hasIntervals = samples.some(({ rules }) => rules.intervals);
  return card(
    "Input and output",
    h(
      "div.prose",
      h("p", "Your program is started once for each game. It reads whole numbers from standard input:"),
      h(
        "ul",
        h("li", "Once, ", code("objective k intervals milliseconds"), ": 0 for the largest color or 1 for the sum of colors; the most batches, or 0 if that is hidden; 1 if there are intervals; and the time for a move."),
        h("li", "For each batch, ", code("n m"), ": its new vertices and edges. Vertices are numbered from 0 as they arrive."),
        h("li", "Then m lines ", code("u v"), ", each an edge from a new vertex v to an earlier one."),
        hasIntervals && h("li", "With intervals, then n lines ", code("first last"), ". Both ends are included."),
      ),
      h("p", "After each batch it prints n colors, whole numbers from 1, and a newline, and ", h("b", "flushes"), ". Neighbors need different colors. The input ends with the game."),
    ),
    [false, true].map((intervals) => samples.find(({ rules }) => rules.intervals === intervals)).filter(Boolean).map(sample),
  );
}

function sample({ rules, moves }) {
  const row = ({ sent, colors }) => h("tr", h("td", h("pre", sent.trimEnd())), h("td", h("pre", colors.join(" "))));
  const colors = moves.flatMap((move) => move.colors);
  const cost = rules.objective === "sum" ? colors.reduce((sum, color) => sum + color) : Math.max(...colors);
  return h(
    "table.sample",
    h("caption", `A sample game${rules.intervals ? " with intervals" : ""}, played by First-Fit. The ${objectiveText(rules.objective)} is ${cost}.`),
    h("thead", h("tr", h("th", "It reads"), h("th", "It prints"))),
    h("tbody", moves.map(row)),
  );
}

export function howToEnter({ id, practice_adversaries }, me) {
  const server = (location.origin + location.pathname).replace(/\/$/, "");
  const steps = h("ol.steps");
  const language = select(Object.keys(STARTERS), { onchange: () => show(language.value) });
  const save = (href, name) => h("a", { href, download: name }, name);
  function show(name) {
    localStorage.setItem("language", (language.value = name));
    const { file, build, run } = STARTERS[name];
    const enter = `python3 enter.py ${server} ${id} "plain:${run}"`;
    const source = h("pre.source");
    const ontoggle = async () => fill(source, await (await fetch(`static/starters/${file}`)).text());
    fill(
      steps,
      h("li", "Save ", save(`static/starters/${file}`, file), " and ", save("enter.py", "enter.py"), " in one folder. The starter plays First-Fit; make it better.", h("details", { ontoggle }, h("summary", `Show ${file}`), source)),
      build && h("li", "Build it:", command(build)),
      me.name !== "" && h("li", "Give your key. In PowerShell, write ", code('$env:BATCHCOLOR_API_KEY="…"'), ".", command("export BATCHCOLOR_API_KEY=your-key")),
      practice_adversaries !== null && h("li", "Practice as often as you like. These games do not count.", command(`${enter} --practice`)),
      h("li", "Enter. A free check comes first. Your last entry counts, not your best.", command(enter)),
    );
  }
  show(Object.hasOwn(STARTERS, localStorage.getItem("language")) ? localStorage.getItem("language") : "Python");
  return card(
    "To enter",
    h("div.fields", field("Language", language)),
    steps,
    h(
      "p.quiet",
      "enter.py needs only Python 3.9 or later, which on Windows is called py. With batchcolor installed, ",
      code(`batchcolor enter ${server} ${id} ALGORITHM`),
      [" also takes a Python function such as ", code("mine.py:color"), ", or the URL of a bot."],
    ),
    me.name !== "" && h("a", { href: entrantAddress(id, me.name) }, "Your entries"),
  );
}

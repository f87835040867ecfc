// A file of the user's. It is sent as soon as it is chosen, to show how it was read before any game.
import { post } from "./api.js";
import { button, field } from "./controls.js";
import { fill, h, notice, problem } from "./dom.js";
import { parameterFields } from "./parameters.js";

/** Those of `replay`'s parameters that go with the upload, and not with the game. */
export async function readingOptionNames() {
  const { paths } = await (await fetch("openapi.json")).json();
  return paths["/v1/graphs"].post.parameters.map(({ name }) => name);
}

/** `upload()` gives the server's answer for the file and the options as they now stand. */
export function uploadField(schemas) {
  const input = h("input", { type: "file", required: true, onchange: chooseFile });
  const options = parameterFields(schemas);
  const summary = h("summary", "Reading options");
  const folded = h("details", { onchange: send }, summary, h("div.fields", options.elements));
  const outcome = h("div.upload", { "aria-live": "polite" });
  let latest = null;

  function chooseFile() {
    // The options that settled one file could misread the next.
    if (latest) options.write({});
    send();
  }

  function follow(advice) {
    options.write({ ...options.read(), ...advice });
    summary.focus({ preventScroll: true });
    send();
  }

  async function send() {
    const [file] = input.files;
    const given = Object.entries(options.read()).flatMap(([name, value]) => [value].flat().map((one) => [name, one]));
    const spelled = given.map((pair) => pair.join("="));
    summary.textContent = ["Reading options", spelled.join(", ")].filter(Boolean).join(": ");
    const own = (latest = file && post(`graphs?${new URLSearchParams([...given, ["filename", file.name]])}`, file));
    outcome.ariaBusy = String(Boolean(file));
    if (!file) return fill(outcome);
    if (!outcome.hasChildNodes()) fill(outcome, h("p.quiet", `Reading ${file.name}…`));
    const content = await own.then(preview, (error) => refusal(error.message, schemas.map(([name]) => name), follow));
    if (latest === own) fill(outcome, content).ariaBusy = "false";
  }

  const help = "A table of intervals, a calendar, a graph or a transcript.";
  return { element: h("div.file", field("File", input, help), outcome, folded), upload: () => latest };
}

export const readingLine = (reading) => h("p.reading", h("b", "Read as: "), reading);

function preview({ filename, reading, warnings, intervals, preview: { columns, rows } }) {
  const caption = h("caption", `The first ${intervals ? "intervals" : "edges"}, as they were understood`);
  const head = h("thead", h("tr", columns.map((name) => h("th", { scope: "col" }, name))));
  const body = h("tbody", rows.map((cells) => h("tr", cells.map((cell) => h("td", cell)))));
  return [h("h3", filename), readingLine(reading), warnings.map(notice), rows.length > 0 && h("table.preview", caption, head, body)];
}

/** A refusal may end in "; give a=1 with b=2 (a reading) or a=3 (another)". Each becomes a button. */
function refusal(message, optionNames, follow) {
  const option = `(?=(?:${optionNames.join("|")})=)`;
  const [cause, ...offers] = message.split(new RegExp(`(?:; give |(?<=\\)) or )${option}`));
  const parsed = offers.map((offer) => offer.match(/^(.*?) \(([\d,]+ (?:interval|vert).*)\)$/s));
  if (offers.length === 0 || parsed.includes(null)) return problem(message);
  const choices = parsed.map(([, spelled, reading]) => {
    const pairs = spelled.split(new RegExp(` with ${option}`)).map((pair) => pair.split(/=(.*)/s, 2));
    return button([h("b", spelled), h("small", reading)], () => follow(Object.fromEntries(pairs)), { class: "choice" });
  });
  return [problem(`${cause}.`), h("p", "Choose how to read it:"), h("div.choices", choices)];
}

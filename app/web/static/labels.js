// Names players so that what tells them apart comes first. A label is `name:key=value,…`.
import { get } from "./api.js";
import { h } from "./dom.js";
import { count } from "./words.js";

const [LONGEST_VALUE, LONGEST_LIST] = [60, 30];

function valueText(value) {
  if (value.$stored) return `… (${count(value.bytes)} bytes)`;
  const text = typeof value === "string" ? value : JSON.stringify(value);
  if (Array.isArray(value) && text.length > LONGEST_LIST) return `… (${count(value.length)})`;
  return text.length > LONGEST_VALUE ? `${text.slice(0, LONGEST_VALUE)}…` : text;
}

/** A game's player as a label. A file's name stands for `replay` and the id of its upload. */
export function labelOf({ name, params }, filename) {
  const given = Object.entries(params).filter(([key, value]) => value !== null && !(filename && key === "graph"));
  const pairs = given.map(([key, value]) => `${key}=${valueText(value)}`);
  return [filename || name, pairs.join(",")].filter(Boolean).join(":");
}

function parts(label) {
  const [, name, params] = label.match(/^(.*?)(?::(\w+=.*))?$/s);
  return { name, params: params?.split(/,(?=\w+=)/) ?? [] };
}

function defaultsOf(name, catalog) {
  const schemas = catalog.find((entry) => entry.name === name)?.params.properties ?? {};
  return Object.entries(schemas).map(([key, schema]) => `${key}=${schema.default}`);
}

/**
 * A function that shows one of these labels. The parameters in which namesakes differ are bold.
 * Of those that they share, the defaults of the `catalog` are left out.
 */
export function tellApart(labels, catalog = []) {
  const shared = new Map();
  for (const { name, params } of labels.map(parts)) {
    shared.set(name, (shared.get(name) ?? params).filter((param) => params.includes(param)));
  }
  return (label) => {
    const { name, params } = parts(label);
    const own = params.filter((param) => !shared.get(name).includes(param));
    const common = shared.get(name).filter((param) => !defaultsOf(name, catalog).includes(param));
    return h("span.label", name, own.map((param) => [" ", h("b", param)]), common.length > 0 && [" ", h("small", common.join(", "))]);
  };
}

/** The same for the adversaries of a tournament or a contest, whose uploads go by their file names. */
export async function adversaryLabels(adversaries) {
  const uploads = new Set(adversaries.filter(({ name }) => name === "replay").map(({ params }) => params.graph));
  const nameOf = async (id) => [id, (await get(`graphs/${id}`).catch(() => null))?.filename];
  const filenames = new Map(await Promise.all([...uploads].map(nameOf)));
  const names = [...filenames.values()];
  const renamed = new Map(
    adversaries.map(({ label, params }) => {
      const filename = filenames.get(params.graph);
      if (!filename || !label.startsWith("replay:")) return [label, label];
      // Two uploads under one name differ in nothing but their ids.
      const id = names.indexOf(filename) === names.lastIndexOf(filename) ? [] : [`graph=${params.graph.slice(0, 6)}`];
      const others = [...id, ...parts(label).params.filter((param) => !param.startsWith("graph="))];
      return [label, [filename, others.join(",")].filter(Boolean).join(":")];
    }),
  );
  const show = tellApart([...renamed.values()]);
  return (label) => (renamed.has(label) ? show(renamed.get(label)) : label);
}

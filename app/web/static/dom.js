// Builds elements. Every string becomes a text node, so no name or reply is ever taken for markup.

/** h("a.button", { href, onclick }, ...children) */
export function h(selector, ...children) {
  const [tag, ...classes] = selector.split(".");
  const element = document.createElement(tag);
  element.classList.add(...classes);
  if (children[0]?.constructor === Object) {
    for (const [name, value] of Object.entries(children.shift())) {
      if (name.startsWith("on")) element.addEventListener(name.slice(2), value);
      else if (value != null && value !== false) element.setAttribute(name, value === true ? "" : value);
    }
  }
  return fill(element, children);
}

/** Replace an element's content. Null and false are left out. */
export function fill(element, ...children) {
  element.replaceChildren(...children.flat(Infinity).filter((child) => child != null && child !== false));
  return element;
}

export function table(headings, rows) {
  const head = h("thead", h("tr", headings.map((heading) => h("th", { scope: "col" }, heading))));
  return h("div.scroll", h("table", head, h("tbody", rows)));
}

export const row = (...cells) => h("tr", cells.map((cell) => h("td", cell)));
export const badge = (status) => h(`span.badge.${status}`, status);
export const count = (number) => number.toLocaleString("en-US");
export const stat = (name, value, more) =>
  h("div.stat", h("span", name), h("strong", value), more && h("small", more));

/** A bracket is rounded outward, so that it never looks tighter than it is. */
export function ratioText(ratio, digits = 3) {
  if (!ratio) return "–";
  if (ratio.lower === ratio.upper) return String(+ratio.lower.toFixed(digits));
  const scale = 10 ** digits;
  return `${Math.floor(ratio.lower * scale + 1e-9) / scale}–${Math.ceil(ratio.upper * scale - 1e-9) / scale}`;
}

export function playerText(player, otherwise) {
  if (!player) return otherwise;
  const plain = Object.entries(player.params).filter(([, value]) => value !== null && typeof value !== "object");
  return plain.length ? `${player.name}:${plain.map((pair) => pair.join("=")).join(",")}` : player.name;
}

/** An event handler that disables its control while it works, and shows what goes wrong. */
export function attempt(messages, work) {
  return async (event) => {
    event.preventDefault();
    const control = event.submitter ?? event.currentTarget;
    control.disabled = true;
    fill(messages);
    try {
      await work(event);
    } catch (error) {
      fill(messages, h("p.problem", { role: "alert" }, error.message));
    } finally {
      control.disabled = false;
    }
  };
}

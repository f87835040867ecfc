// Builds elements. Every string becomes a text node, so no name or reply is ever taken for markup.

/** h("a.button", { href, onclick }, ...children) */
export const h = (selector, ...children) => build("http://www.w3.org/1999/xhtml", selector, children);

/** The same for the elements of an SVG. */
export const shape = (selector, ...children) => build("http://www.w3.org/2000/svg", selector, children);

function build(namespace, selector, children) {
  const [tag, ...classes] = selector.split(".");
  const element = document.createElementNS(namespace, tag);
  if (classes.length > 0) element.classList.add(...classes);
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

/** As `fill`, for content that updates itself: the link that had the focus keeps it. */
export function refill(element, ...children) {
  const focused = element.contains(document.activeElement) && document.activeElement.href;
  fill(element, children);
  [...element.querySelectorAll("a")].find((link) => link.href === focused)?.focus({ preventScroll: true });
}

export const badge = (status) => h(`span.badge.${status}`, status);
export const problem = (...content) => h("p.problem", { role: "alert" }, content);
export const notice = (text) => h("p.notice", text);
export const card = (title, ...content) => h("section.card", h("h2", title), content);
/** It stays at the top of the screen. */
export const goal = (aim, progress) => h("p.goal", h("b", aim), progress);
export const stat = (name, value, more) => h("div.stat", h("span", name), h("strong", value), more && h("small", more));

/** A quiet line of those facts that there are. */
export const facts = (...all) => h("p.quiet.facts", all.filter(Boolean).join(" · "));

/** `route` is a game's route in the API. With none, the content is no link. */
export const gameLink = (route, ...content) =>
  route ? h("a", { href: `#/games/${route.split("/").pop()}` }, content) : content;

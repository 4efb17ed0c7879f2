/** Text goes into the page only as text. */
export function byId<Element extends HTMLElement = HTMLElement>(id: string): Element {
  return document.getElementById(id) as Element;
}

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  ...children: (string | Node)[]
): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag);
  made.append(...children);
  return made;
}

/** Hides the element if there is no text. */
export function say(id: string, text = ''): void {
  Object.assign(byId(id), { textContent: text, hidden: text === '' });
}

export function button(text: string, onclick: () => void, title = ''): HTMLButtonElement {
  return Object.assign(element('button', text), { type: 'button', onclick }, title && { title });
}

export function setAttributes(target: Element, values: Record<string, string | number>): void {
  for (const [name, value] of Object.entries(values)) target.setAttribute(name, String(value));
}

/** A number as it is typed, with a point or a comma for decimals; NaN for anything else. */
export function typedNumber(text: string): number {
  const plain = text.trim().replace(',', '.').replace('−', '-');
  return /^[-+\d.e]+$/i.test(plain) && Number.isFinite(Number(plain)) ? Number(plain) : NaN;
}

/** Scrolls one box, and not the page, to show a line of it. A line's room is left for a heading. */
export function reveal(line: Element | undefined, box: Element): void {
  if (!line) return;
  const [inner, outer] = [line, box].map((part) => part.getBoundingClientRect());
  box.scrollTop +=
    Math.max(0, inner.bottom - outer.bottom) + Math.min(0, inner.top - inner.height - outer.top);
}

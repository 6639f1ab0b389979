// Finds and makes the elements of the page. Text is always set as text, so that no name can become markup.

export function byId<T extends HTMLElement>(id: string): T {
  return document.getElementById(id) as T;
}

export function make<Tag extends keyof HTMLElementTagNameMap>(tag: Tag, properties: Partial<HTMLElementTagNameMap[Tag]> = {}, ...children: (Node | string)[]): HTMLElementTagNameMap[Tag] {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

export function button(text: string, onclick: () => void): HTMLButtonElement {
  return make("button", { type: "button", onclick }, text);
}

/** Fills a list of descriptions. A line without a label belongs to the label before it. */
export function showLines(list: HTMLElement, lines: [label: string, text: string][]): void {
  list.replaceChildren(...lines.flatMap(([label, text]) => [...(label ? [make("dt", {}, label)] : []), make("dd", {}, text)]));
}

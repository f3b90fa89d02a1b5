/** Builds the page from nodes and strings, and never from markup: a file's text stays text. */

export type Row = [term: string, definition: string | undefined];

export function byId(id: string): HTMLElement {
  const found = document.getElementById(id);
  if (!found) throw new Error(`the page has no #${id}`);
  return found;
}

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  className: string,
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag);
  if (className) made.className = className;
  made.append(...children);
  return made;
}

/** The children of a dl, without the rows that have no definition. */
export function definitions(rows: Row[]): HTMLElement[] {
  return rows.flatMap(([term, definition]) =>
    definition === undefined ? [] : [element('dt', '', term), element('dd', '', definition)],
  );
}

/** Its content is made when it is first opened. */
export function folded(title: string, content: () => Node): HTMLElement {
  const details = element('details', '', element('summary', '', title));
  details.addEventListener(
    'toggle',
    () => {
      details.append(content());
    },
    {once: true},
  );
  return details;
}

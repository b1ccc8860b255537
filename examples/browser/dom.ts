// What both panels do to the document.
export const byId = <T extends HTMLElement>(id: string): T => document.getElementById(id) as T;

export const create = (tag: string, textContent: string): HTMLElement =>
  Object.assign(document.createElement(tag), { textContent });

// Text only ever becomes text nodes and attribute values.
import type { Mark } from '../marks.ts';

type Child = Node | string | false | undefined;

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]>,
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children.filter((child) => child !== false && child !== undefined));
  return made;
}

export function marked(text: string, marks: Mark[] = []): Node {
  const holder = new DocumentFragment();
  let at = 0;
  for (const [start, end] of marks) {
    holder.append(text.slice(at, start), element('mark', {}, text.slice(start, end)));
    at = end;
  }
  holder.append(text.slice(at));
  return holder;
}

export function counted(count: number, noun: string, plural = `${noun}s`): string {
  return `${count.toLocaleString('en')} ${count === 1 ? noun : plural}`;
}

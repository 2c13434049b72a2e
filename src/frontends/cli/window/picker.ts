import { Window } from './window.ts';

const STEPS: Readonly<Record<string, number>> = {
  down: 1,
  'C-n': 1,
  tab: 1,
  up: -1,
  'C-p': -1,
  'S-tab': -1,
  pagedown: 10,
  pageup: -10,
};

/** Lets the user narrow a list by typing, and pick from it. Gives the label's index. */
export async function pick(prompt: string, labels: readonly string[]): Promise<number | undefined> {
  let shown: number[] = [];
  let selected = 0;
  let picked: number | undefined;
  const show = (): void =>
    window.show({
      heading: prompt,
      rows: shown.map((index) => [labels[index] ?? '']),
      selected,
      // A row is cut at the window's edge, so the whole of a long one is given below.
      help: shown.length ? [labels[shown[selected] ?? 0] ?? ''].filter(isLong) : ['Nothing matches.'],
      keys: 'Type to filter  Up/Down move  Enter picks  Esc cancels',
    });
  const filter = (): void => {
    shown = matching(labels, window.line);
    selected = 0;
    show();
  };
  const onKey = (name: string): boolean => {
    const step = STEPS[name];
    if (step) {
      selected = Math.max(Math.min(selected + step, shown.length - 1), 0);
      show();
    } else if (name === 'enter' && shown.length > 0) {
      picked = shown[selected];
      window.close();
    }
    return Boolean(step);
  };
  const window: Window = new Window('> ', onKey, filter);
  filter();
  await window.closed;
  return picked;
}

const isLong = (label: string): boolean => label.length > process.stderr.columns - 3;

/** The labels that hold every typed word: first one that starts with just that word, then those that start like it. */
function matching(labels: readonly string[], typed: string): number[] {
  const words = typed.toLowerCase().split(/\s+/).filter(Boolean);
  const start = words.join(' ');
  const lower = labels.map((label) => `${label.toLowerCase()} `);
  const rank = (index: number): number => [start, `${start} `].filter((text) => lower[index]?.startsWith(text)).length;
  const found = lower.flatMap((label, index) => (words.every((word) => label.includes(word)) ? index : []));
  return start ? found.sort((a, b) => rank(b) - rank(a)) : found;
}

import { refusal } from './errors.ts';

/** A longer list of variables is cut, and ends with a note that says so. */
export const MAX_CHILDREN = 1000;

/** Numbers for the frames and values of one stop. None is used twice, so a stale one is recognised. */
export class Handles<T> {
  private readonly values = new Map<number, T>();
  private last = 0;

  add(value: T): number {
    this.values.set(++this.last, value);
    return this.last;
  }

  get(id: number): T {
    const value = this.values.get(id);
    if (value === undefined) throw refusal('The program has moved on since that was shown. Look it up again.');
    return value;
  }

  clear(): void {
    this.values.clear();
  }
}

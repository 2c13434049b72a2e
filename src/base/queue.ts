/** Runs pieces of work one after another, in the order that they came. A failure holds up no later one. */
export class Queue {
  private last: Promise<unknown> = Promise.resolve();

  add<T>(work: () => Promise<T>): Promise<T> {
    const done = this.last.then(work);
    this.last = done.catch(() => {});
    return done;
  }

  /** Waits for all that was added so far. */
  async idle(): Promise<void> {
    await this.last;
  }
}

// Tells those who show a compiler's earlier errors that the project builds now.
const listeners = new EventTarget();

/** Calls the listener after each good build of that project in this process, until the signal fires. */
export function onGoodBuild(root: string, signal: AbortSignal, listener: () => void): void {
  listeners.addEventListener(root, listener, { signal });
}

export function announceGoodBuild(root: string): void {
  listeners.dispatchEvent(new Event(root));
}

import { useLayoutEffect, useState } from "preact/hooks";

/** A value that lives outside the components, and tells them when it changes. */
export class Observable<T> {
  private readonly listeners = new Set<(value: T) => void>();

  constructor(private current: T) {}

  get value(): T {
    return this.current;
  }

  set(value: T): void {
    if (value === this.current) return;
    this.current = value;
    for (const listener of this.listeners) listener(value);
  }

  /** Returns the function that unsubscribes. */
  subscribe(listener: (value: T) => void): () => void {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  }
}

/** With `everyMs`, a value that changes quickly renders the component no more often than that. */
export function useObserved<T>(observable: Observable<T>, everyMs = 0): T {
  const [value, setValue] = useState(observable.value);
  useLayoutEffect(() => {
    setValue(observable.value);
    if (everyMs === 0) return observable.subscribe(setValue);
    const timer = setInterval(() => setValue(observable.value), everyMs);
    return () => clearInterval(timer);
  }, [observable, everyMs]);
  return value;
}

// workerd has these two only from the compatibility date 2025-05-05. The build puts these in the globals' place.

class StrongRef<T> {
  readonly #target: T;

  constructor(target: T) {
    this.#target = target;
  }

  deref(): T {
    return this.#target;
  }
}

class IdleRegistry {
  register(): void {}
  unregister(): void {}
}

const Ref: unknown = globalThis.WeakRef ?? StrongRef;
const Registry: unknown = globalThis.FinalizationRegistry ?? IdleRegistry;

export { Ref as WeakRef, Registry as FinalizationRegistry };

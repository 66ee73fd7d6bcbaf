// Short cuts for a type of a few objects and lists, such as a form or the
// settings. What they do not accept takes the general way, so they change no result.

import { perShape } from "../../../resources/shapes/shape.ts";
import { type Container, containerOf, type Model, partsOf } from "../model.ts";
import type { Names } from "./names.ts";
import { emitCoercer, isQuicklyCoerced } from "./quick_coercers.ts";
import { emitTest, isQuicklyTested } from "./quick_tests.ts";
import { keptPieces, Scope } from "./scope.ts";

/** A package's large types do without, and so does one that holds itself. */
const MAX_CONTAINERS = 16;

const coercedIn = perShape((root: Model) =>
  containersOf(root, isQuicklyCoerced)
);
const testedIn = perShape((root: Model) => containersOf(root, isQuicklyTested));
const coercerOf = keptPieces(emitCoercer);
const testOf = keptPieces(emitTest);

/** The short cuts of a module, each written once. */
export class ShortCuts {
  /** The text of each function, by its name. */
  readonly functions = new Map<string, string>();
  readonly #names: Names;
  readonly #scope: Scope;

  constructor(names: Names) {
    this.#names = names;
    this.#scope = new Scope(names);
  }

  /** The function that reads a model's input from text, if it can have one. */
  coercerOf(root: Model): string | undefined {
    return this.#add(
      coercedIn(root),
      (model) => this.#scope.coercer(model),
      coercerOf,
    );
  }

  /** The function that tells that a value fits a model, if it can have one. */
  testOf(root: Model): string | undefined {
    return this.#add(
      testedIn(root),
      (model) => this.#scope.quickTest(model),
      testOf,
    );
  }

  #add(
    containers: readonly Container[],
    nameOf: (model: Model) => string,
    emit: (names: Names, model: Container) => string,
  ): string | undefined {
    for (const model of containers) {
      if (!this.functions.has(nameOf(model))) {
        this.functions.set(nameOf(model), emit(this.#names, model));
      }
    }
    return containers[0] && nameOf(containers[0]);
  }
}

/** An object and the containers within it, if they are few and each passes a test. */
function containersOf(
  root: Model,
  isSimple: (model: Container) => boolean,
): Container[] {
  const containers: Container[] = root.kind === "object" ? [root] : [];
  for (const model of containers) {
    if (
      containers.length > MAX_CONTAINERS || !isPlain(model) || !isSimple(model)
    ) return [];
    containers.push(
      ...partsOf(model).flatMap((part) => containerOf(part) ?? []),
    );
  }
  return containers;
}

/** Whether a container has only keys that can be read as they are written. */
function isPlain(model: Container): boolean {
  return model.kind !== "object" ||
    (!model.indexes && !model.keepsInstances && model.fields.length > 0 &&
      model.fields.every(({ key, alias }) =>
        !alias && !(key in Object.prototype)
      ));
}

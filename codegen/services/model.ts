import type ts from "typescript";
import type { Place } from "../base/diagnostics.ts";

export type Lifetime = "singleton" | "scoped" | "transient";

/** A declaration that generated code must name. */
export interface Named {
  readonly symbol: ts.Symbol;
  readonly name: string;
}

/** What a service is registered under: a class itself, or a token for a type. */
export interface Key extends Named {
  readonly isClass: boolean;
}

/** A declaration with the `@service` tag. */
export interface Service extends Key {
  readonly place: Place;
  readonly lifetime: Lifetime;
  /** Whether the host supplies it at run time. */
  readonly isExternal: boolean;
  readonly dependencies: Dependency[];
  readonly commands: Wiring[];
  readonly events: Wiring[];
}

/** A class of messages that a service handles or produces. */
export interface Wiring extends Named {
  readonly place: Place;
  /** Whether the class alone says too little for the compiler to match the two. */
  readonly needsCast?: boolean;
}

/** An interface or abstract class, under which its implementations are registered too. */
export interface Role extends Key {
  readonly providers: readonly Service[];
}

/** One parameter of a service's constructor. */
export interface Dependency {
  /** The parameter's name, and its type without `[]` and `undefined`. */
  readonly parameter: string;
  readonly typeName: string;
  readonly place: Place;
  readonly kind: "one" | "all" | "rest" | "bus" | "container";
  /** What it gets where no service fits. `"omitted"` leaves it to its default. */
  readonly fallback?: "omitted" | "undefined" | "null" | "[]";
  /** The services that fit. */
  readonly providers: readonly Service[];
  /** The key that gives exactly those, where there is one. */
  readonly role?: Role;
  /** What kind of type it asks for, which decides the way out where none fits. */
  readonly wanted: "class" | "role" | "value" | "unresolved";
}

/** All that services.ts registers. */
export interface ServiceModel {
  readonly services: readonly Service[];
  readonly roles: readonly Role[];
}

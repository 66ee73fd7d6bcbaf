export { jsonPeek } from "./json_peek.ts";
export {
  jsonPoke,
  type JsonPokeOptions,
  type JsonPokeResult,
} from "./json_poke.ts";
export type { JsonMatch, JsonSource, JsonValue } from "./types.ts";

export type {
  DateArgument,
  StringArguments,
  TextArgument,
} from "./arguments.ts";
export {
  StringCatalog,
  type StringCatalogSource,
  type StringTexts,
} from "./catalog.ts";
export type { StringCulture } from "./culture.ts";
export { getLocale, negotiateLocale, setLocale } from "./locale.ts";

export type {
  DateArgument,
  StringArguments,
  TextArgument,
  TextFormat,
  TextFunction,
} from "./arguments.ts";
export {
  BasicStringCatalog,
  PlainStringCatalog,
  StringCatalog,
  type StringCatalogSource,
} from "./catalog.ts";
export type { StringCulture, TextCulture } from "./culture.ts";
export { getLocale, negotiateLocale, setLocale } from "./locale.ts";
export type { StringTexts } from "./texts.ts";

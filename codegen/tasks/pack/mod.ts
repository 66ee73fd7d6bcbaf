export { pack, type PackOptions, type PackResult } from "./pack.ts";

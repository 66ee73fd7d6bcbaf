import { dirname } from "@std/path";
import { relativePath, resolveUserPath } from "../../../base/paths.ts";
import type { Edit } from "../syntax/draft.ts";
import {
  encodePath,
  isRelative,
  type Link,
  relink,
  splitUrl,
} from "../syntax/urls.ts";
import { isRemote } from "./sources.ts";

/** The edits that keep the links of a file or download right when read from a folder. */
export function rebaseLinks(
  links: readonly Link[],
  location: string,
  folder: string,
): Edit[] {
  if (dirname(location) === folder) return [];
  // A placeholder, such as `{readme_marker}` or `{{site.url}}`, has its own base.
  return links.filter(({ url }) => isRelative(url) && !/^\$?\{/.test(url))
    .flatMap((link) => {
      if (isRemote(location)) {
        return relink(link, URL.parse(link.url, location)?.href ?? link.url);
      }
      if (link.url.startsWith("/")) return [];
      const { path, suffix } = splitUrl(link.url);
      const target = resolveUserPath(dirname(location), path);
      const rebased = encodePath(relativePath(folder, target)) || ".";
      return relink(link, rebased + (path.endsWith("/") ? "/" : "") + suffix);
    });
}

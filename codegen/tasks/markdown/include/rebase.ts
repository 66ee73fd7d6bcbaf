import { dirname } from "@std/path";
import { relativePath, resolveUserPath } from "../../../base/paths.ts";
import { covers, type Edit, type Span } from "../syntax/draft.ts";
import {
  encodePath,
  isRelative,
  type Link,
  percentDecoded,
  relink,
  splitUrl,
} from "../syntax/urls.ts";
import type { Document } from "./document.ts";
import { isRemote } from "./sources.ts";

/** The edits that lead each `#fragment` link to its file, where its target is not in the section. */
export function rebaseFragments(
  links: readonly Link[],
  document: Document,
  section: Span,
  folder: string,
): Edit[] {
  const { location, body } = document;
  // The whole file holds every target, and their slugs take time.
  if (section.start <= body.start && section.end >= body.end) return [];
  return links.filter(({ url }) => url.startsWith("#")).flatMap((link) => {
    const target = document.fragments.get(
      percentDecoded(link.url.slice(1)).toLowerCase(),
    );
    if (target === undefined || covers([section], target)) return [];
    const file = isRemote(location)
      ? location
      : encodePath(relativePath(folder, location));
    return relink(link, file + link.url);
  });
}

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

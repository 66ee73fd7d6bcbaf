import { basename, dirname } from "@std/path";
import {
  isInside,
  relativePath,
  resolveUserPath,
} from "../../../base/paths.ts";
import type { Workplace } from "../disk.ts";
import type { Draft } from "../syntax/draft.ts";
import type { Outline } from "../syntax/outline.ts";
import { encodePath, isRelative, type Link, splitUrl } from "../syntax/urls.ts";
import { addressOf, pageOf, type Repository } from "./addresses.ts";
import type { RepositoryFinder } from "./repository.ts";

/** A relative link, with its address in any repository. */
export interface LocalLink extends Link {
  readonly addressIn: (repository: Repository) => string;
}

// On GitHub, two levels above the root lead from `blob/REF/` to these pages.
const FORGE_PAGE =
  /^\.\.\/\.\.\/((?:actions|archive|blob|branches|commits?|compare|discussions|forks?|graphs|issues|labels|milestones?|network|projects|pulls?|raw|releases|security|stargazers|tags|tree|wiki|workflows)(?:\/.*)?)$/;

/** The links of a readme. A definition is an image where an image refers to it. */
export function linksOf({ links, references }: Outline): Link[] {
  const uses = Map.groupBy(references, ({ id }) => id);
  return links.map((link) =>
    link.id === undefined ? link : {
      ...link,
      isImage: uses.get(link.id)?.some(({ isImage }) => isImage) ?? false,
      isUnused: !uses.has(link.id),
    }
  );
}

/** Finds what the relative links of a readme in `folder` name, and reports broken ones. */
export function localLinks(
  draft: Draft,
  links: readonly Link[],
  folder: string,
  outputs: readonly string[],
  workplace: Workplace,
): LocalLink[] {
  const { root, diagnostics } = workplace;
  return links.filter(({ url }) => isRelative(url)).flatMap((link) => {
    const { path, suffix } = splitUrl(link.url);
    const target = /^[\\/]/.test(path)
      ? resolveUserPath(root, `.${path}`)
      : resolveUserPath(folder, path);
    const name = relativePath(root, target);
    const page = FORGE_PAGE.exec(name)?.[1];
    const isOutside = !isInside(root, target);
    const isPlanned = outputs.some((output) => isInside(target, output));
    if (page || !isOutside && (isPlanned || exists(target, workplace))) {
      const tail = name && path.endsWith("/") ? `${name}/` : name;
      const addressIn = (repository: Repository) =>
        page
          ? pageOf(repository, encodePath(page)) + suffix
          : addressOf(repository, tail, link.isImage, suffix);
      return { ...link, addressIn };
    }
    // A definition that nothing refers to shows nowhere, and may be a comment.
    if (link.isUnused) return [];
    diagnostics.error(draft.placeAt(link.start), {
      code: "readme-broken-link",
      message: `Cannot link to ${link.url}: ${
        isOutside ? "it lies outside the repository" : `${name} does not exist`
      }`,
      hint: "Correct the path, or write a full address.",
    });
    return [];
  });
}

/** Reports each image that is neither on a listed host nor the repository's own. `*.` stands for any subdomain. */
export async function checkImageHosts(
  draft: Draft,
  links: readonly Link[],
  hosts: readonly string[],
  finder: RepositoryFinder,
  { diagnostics }: Workplace,
): Promise<void> {
  const bare = (address: string) =>
    address.toLowerCase().replace(/^https?:\/\/(?:www\.)?/, "");
  let own: string[] | undefined;
  const allowed = hosts.map((host) => host.toLowerCase());
  for (const { url, isImage, start } of links) {
    if (!isImage || isRelative(url)) continue;
    const { hostname: host, href = "" } =
      URL.parse(url.replace(/^\/\//, "https://")) ?? {};
    if (
      !host ||
      allowed.some((each) =>
        each.startsWith("*.") ? host.endsWith(each.slice(1)) : host === each
      )
    ) continue;
    own ??= await finder.ownPrefixes(draft.placeAt(start));
    if (own.some((prefix) => bare(href).startsWith(bare(prefix)))) continue;
    diagnostics.error(draft.placeAt(start), {
      code: "readme-image-host",
      message: `Cannot use the image: ${host} is not among the image hosts`,
      hint: 'Move the image, or add its host to "imageHosts".',
    });
  }
}

function exists(path: string, { disk }: Workplace): boolean {
  if (disk.kind(path)) return true;
  // A run hides the files that it generates from `kind`.
  const folder = dirname(path);
  return disk.kind(folder) === "folder" &&
    disk.list(folder).some(({ name }) => name === basename(path));
}

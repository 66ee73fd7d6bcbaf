// The addresses of a repository's files.

import { encodePath } from "../syntax/urls.ts";
import type { Forge } from "./forge.ts";

/** Addresses with `{repository}`, `{ref}` and `{path}` in them. */
export interface Templates {
  /** The page that shows a file. */
  readonly link: string;
  /** The file itself. */
  readonly image: string;
  /** The page of the root folder, where `link` does not lead there. */
  readonly root?: string;
}

/** A repository at a ref. */
export interface Repository extends Forge {
  readonly ref: string;
  readonly templates: Templates;
}

const AZURE_PREFIXES = { branch: "GB", tag: "GT", commit: "GC" };

/** A repository at a ref, on a known server or with the user's templates. */
export function repositoryAt(
  forge: Forge,
  ref: string,
  templates?: Templates,
): Repository {
  const below = (link: string, image: string, root = link): Templates => ({
    link: `{repository}/${link}/{ref}/{path}`,
    image: `{repository}/${image}/{ref}/{path}`,
    root: `{repository}/${root}/{ref}/`,
  });
  const at = (templates: Templates, name = ref) => ({
    ...forge,
    ref: name,
    templates,
  });
  if (templates) return at(templates);
  const { name, kind, isSure } = readRef(ref);
  switch (forge.provider!) {
    case "github": {
      const usual = below("blob", "raw", "tree");
      const raw = rawHostOf(forge);
      return at(raw ? { ...usual, image: `${raw}{ref}/{path}` } : usual);
    }
    case "gitlab":
      return at(below("-/blob", "-/raw", "-/tree"));
    case "bitbucket":
      return at(below("src", "raw"), name);
    case "gitea":
      // With no kind, the server looks the name up.
      return at(
        isSure ? below(`src/${kind}`, `raw/${kind}`) : below("src", "raw"),
        name,
      );
    case "azure":
      return at({
        link: `{repository}?version=${AZURE_PREFIXES[kind]}{ref}&path=/{path}`,
        image:
          `${
            azureItems(forge)
          }?api-version=7.1&$format=octetStream&resolveLfs=true` +
          `&versionDescriptor.versionType=${kind}&versionDescriptor.version={ref}&path=/{path}`,
      }, name);
  }
}

/** The address of a path from the root, with a query and fragment as they were written. */
export function addressOf(
  repository: Repository,
  path: string,
  isImage = false,
  suffix = "",
): string {
  const { link, image, root = link } = repository.templates;
  const address = fill(
    isImage ? image : path === "" ? root : link,
    repository,
    path,
  );
  return address +
    (address.includes("?") ? suffix.replace(/^\?/, "&") : suffix);
}

/** A template, or the start of one, with its placeholders filled in. */
export function fill(
  template: string,
  { home, ref }: Pick<Repository, "home" | "ref">,
  path = "",
): string {
  return template.replace(/\{(repository|ref|path)\}/g, (_, name, offset) => {
    if (name === "repository") return home;
    const encoded = encodePath(name === "ref" ? ref : path);
    return template.lastIndexOf("?", offset) < 0
      ? encoded
      : encoded.replace(/[&+]/g, encodeURIComponent);
  });
}

/** One of the repository's pages, such as `issues`. */
export function pageOf({ home, provider }: Forge, page: string): string {
  return `${home}/${provider === "gitlab" ? "-/" : ""}${page}`;
}

/** How the addresses of the repository's own files and badges start, at any ref. */
export function ownPrefixes(
  forge: Forge | undefined,
  templates?: Templates,
): string[] {
  const [image] = templates?.image.split(/\{(?:ref|path)\}/) ?? [];
  const raw = forge && rawHostOf(forge);
  return [
    forge && `${forge.home}/`,
    raw,
    raw?.replace(
      "raw.githubusercontent.com",
      "media.githubusercontent.com/media",
    ),
    forge?.provider === "azure" ? azureItems(forge) : undefined,
    image && fill(image, { home: forge?.home ?? "", ref: "" }),
  ].filter((prefix): prefix is string =>
    /^https?:\/\/[^/]+\//.test(prefix ?? "")
  );
}

function rawHostOf({ home }: Forge): string | undefined {
  const name = /^https?:\/\/github\.com\/(.*)/.exec(home)?.[1];
  return name && `https://raw.githubusercontent.com/${name}/`;
}

function azureItems({ home }: Forge): string {
  // A repository that is named as its project may leave the project out.
  const full = home.replace(
    /^(https:\/\/(?:dev\.azure\.com\/[^/]+|[^/]+\.visualstudio\.com))\/_git(\/.*)/,
    "$1$2/_git$2",
  );
  return `${full.replace("/_git/", "/_apis/git/repositories/")}/items`;
}

function readRef(
  ref: string,
): { name: string; kind: "branch" | "tag" | "commit"; isSure: boolean } {
  const [, folder, name] = /^(?:refs\/(heads|tags)\/)?(.*)$/s.exec(ref)!;
  if (folder) {
    return { name, kind: folder === "tags" ? "tag" : "branch", isSure: true };
  }
  if (/^(?:[\da-f]{40}|[\da-f]{64})$/.test(name)) {
    return { name, kind: "commit", isSure: true };
  }
  const isVersion = /(?:^v?|@)\d+(?:\.\d+)*(?:[-+].*)?$/.test(name);
  return {
    name,
    kind: isVersion ? "tag" : "branch",
    isSure: /^(?:main|master)$/.test(name),
  };
}

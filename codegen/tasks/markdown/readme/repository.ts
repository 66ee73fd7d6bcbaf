// Finds the repository that a readme links to, from the settings and from git.

import {
  Diagnostics,
  type InputError,
  type Place,
} from "../../../base/diagnostics.ts";
import type { Workplace } from "../disk.ts";
import { ownPrefixes, type Repository, repositoryAt } from "./addresses.ts";
import { type Forge, forgeAt, PROVIDERS, unusable } from "./forge.ts";
import type { ReadmeSettings } from "./settings.ts";

/** Asks git, and reports the lack of an answer, only where a link needs it. */
export class RepositoryFinder {
  readonly #settings: ReadmeSettings;
  readonly #workplace: Workplace;
  #found: Promise<Repository | undefined> | undefined;

  constructor(settings: ReadmeSettings, workplace: Workplace) {
    this.#settings = settings;
    this.#workplace = workplace;
    const { repository, provider, mayStayRelative } = settings;
    if (!repository) return;
    workplace.diagnostics.attempt(() => {
      const forge = forgeAt(repository.value, provider, repository.place);
      if (!mayStayRelative) this.#checkKnown(forge, repository.place);
    });
  }

  /** The repository, if any link has asked for it. */
  get found(): Promise<Repository | undefined> | undefined {
    return this.#found;
  }

  /** The repository for a link at a place. */
  find(neededAt: Place): Promise<Repository | undefined> {
    return this.#found ??= this.#find(neededAt);
  }

  /** How the repository's own addresses start. There are none where it is not known. */
  async ownPrefixes(neededAt: Place): Promise<string[]> {
    const forge = await new Diagnostics().attemptAsync(() =>
      this.#forge(neededAt)
    );
    return ownPrefixes(forge, this.#settings.addresses);
  }

  async #find(neededAt: Place): Promise<Repository | undefined> {
    const { diagnostics } = this.#workplace;
    const own = new Diagnostics();
    const repository = await own.attemptAsync(() => this.#locate(neededAt));
    for (const found of own.all) {
      if (
        this.#settings.mayStayRelative && found.code === "readme-repository"
      ) {
        diagnostics.warn(found, {
          code: "pack-relative-links",
          message: `${found.message}. So the readme keeps its relative links`,
          hint: `They may break on a registry's page. ${found.hint}`,
        });
      } else diagnostics.add([found]);
    }
    return repository;
  }

  async #locate(neededAt: Place): Promise<Repository> {
    const { repository, addresses, ref } = this.#settings;
    const needs = (placeholder: string) =>
      !addresses || (addresses.link + addresses.image).includes(placeholder);
    const forge = needs("{repository}") || repository
      ? await this.#forge(neededAt)
      : { home: "" };
    this.#checkKnown(forge, repository?.place ?? neededAt);
    if (ref || !needs("{ref}")) {
      return repositoryAt(forge, ref ?? "", addresses);
    }
    const { commit, branch } = await this.#workplace.disk.git();
    if (commit || branch) {
      return repositoryAt(forge, commit || branch, addresses);
    }
    throw unusable(
      neededAt,
      "git knows no commit or branch",
      'Set "ref" to a branch, tag or commit.',
    );
  }

  async #forge(neededAt: Place): Promise<Forge> {
    const { repository, provider } = this.#settings;
    const address = repository?.value ?? (await this.#workplace.disk.git()).url;
    if (address === "") throw unusable(neededAt, "git knows no remote");
    return forgeAt(address, provider, repository?.place ?? neededAt);
  }

  #checkKnown(forge: Forge, place: Place): void {
    if (!forge.provider && !this.#settings.addresses) {
      throw unknownHost(forge, place);
    }
  }
}

function unknownHost({ home }: Forge, place: Place): InputError {
  return unusable(
    place,
    `the addresses on ${new URL(home).host} are not known`,
    `Set "provider" to one of ${PROVIDERS.join(", ")}, or give "addresses".`,
  );
}

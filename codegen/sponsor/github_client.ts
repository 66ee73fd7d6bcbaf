import {
  below,
  jsonOf,
  type Outgoing,
  type Reply,
  send,
  unexpectedReply,
  unexpectedStatus,
} from "./http.ts";

interface Connection<Node> {
  readonly nodes: readonly (Node | null)[];
  readonly pageInfo: { hasNextPage: boolean; endCursor: string | null };
}

interface GraphReply<Root> {
  readonly data?: { root?: Root | null } | null;
  readonly errors?: readonly { type?: string; message: string }[];
}

const MAX_PAGES = 1000;

/** Thrown where GitHub does not accept a client's token. */
export class TokenRefused extends Error {}

/** Reads GitHub's GraphQL and REST APIs with one token. */
export class GitHubClient {
  readonly #api: URL;
  readonly #token: string;

  constructor(api: URL, token: string) {
    this.#api = api;
    this.#token = token;
  }

  /** Runs a query whose one field has the alias `root`, and gives that field. */
  async query<Root>(query: string, variables: object = {}): Promise<Root> {
    const url = below(this.#api, "graphql");
    const reply = await this.#send(url, { json: { query, variables } });
    const { data, errors = [] } = jsonOf<GraphReply<Root>>(reply) ?? {};
    // An organization that shuts out apps leaves a gap in a list that is otherwise good.
    const failure = errors.find(({ type }) => type !== "FORBIDDEN");
    if (data?.root && !failure) return data.root;
    const cause = (failure ?? errors[0])?.message ?? "it holds no data";
    throw unexpectedReply(url, cause);
  }

  /** Every node of the connection at `root.list`. The query takes `$after`. */
  async queryAll<Node>(query: string, variables: object = {}): Promise<Node[]> {
    const found: Node[] = [];
    let after: string | null = null;
    for (let page = 1; page <= MAX_PAGES; page++) {
      const { list }: { list: Connection<Node> } = await this.query(query, {
        ...variables,
        after,
      });
      found.push(...list.nodes.filter((node) => node !== null));
      if (!list.pageInfo.hasNextPage) return found;
      after = list.pageInfo.endCursor;
    }
    throw this.#endless();
  }

  /** Every item of a REST list. */
  async getAll<Item>(path: string): Promise<Item[]> {
    const found: Item[] = [];
    for (let page = 1; page <= MAX_PAGES; page++) {
      const url = below(this.#api, `${path}?per_page=100&page=${page}`);
      const reply = await this.#send(url);
      const items = jsonOf<Item[]>(reply);
      if (!Array.isArray(items)) throw unexpectedReply(url, "it is not a list");
      found.push(...items);
      if (!reply.headers.get("link")?.includes('rel="next"')) return found;
    }
    throw this.#endless();
  }

  async #send(url: URL, body: Pick<Outgoing, "json"> = {}): Promise<Reply> {
    const accept = "application/vnd.github+json";
    const reply = await send(url, { accept, bearer: this.#token, ...body });
    if (reply.status === 200) return reply;
    if (reply.status === 401) {
      throw new TokenRefused(`Cannot read ${url}: the token is refused`);
    }
    throw unexpectedStatus(url, reply);
  }

  #endless(): Error {
    return unexpectedReply(this.#api, `it has more than ${MAX_PAGES} pages`);
  }
}

// A loopback stand-in for the parts of GitHub that are used, after its
// documentation of the device flow, the contents and emails APIs, and GraphQL.

import { CLIENT_ID, serve } from "./support.ts";

export const USER_TOKEN = "stand-in-user-token";
export const AUTHOR_TOKEN = "stand-in-author-token";

const DEVICE_CODE = "stand-in-device-code";
const GRANT_TYPE = "urn:ietf:params:oauth:grant-type:device_code";

/** A test sets the fields of the result to describe the world, and reads `requests`. */
export function startGitHub(world = {}) {
  const github = {
    /** The `sponsorlink.jwt` of each account. */
    published: {},
    /** Overrides fields of the reply that holds the device code. */
    grant: {},
    /** The replies to the polls before the one that gives the token. */
    polls: [],
    login: "alice",
    emails: [{ email: "alice@example.com", verified: true }],
    organizations: [],
    repositories: [],
    /** Each `{ login, isPrivate?, hasEnded? }`. */
    sponsors: [{ login: "alice" }],
    /** May answer a request first. */
    intercept: () => undefined,
    requests: [],
    ...world,
  };
  const server = serve(async (request) => {
    const { method, headers } = request;
    const seen = {
      method,
      headers,
      url: new URL(request.url),
      body: await request.text(),
      time: performance.now(),
    };
    github.requests.push(seen);
    return github.intercept(seen) ?? route(github, seen);
  });
  return Object.assign(github, server);
}

function route(github, request) {
  const path = `${request.method} ${request.url.pathname}`;
  const owner = /^GET \/repos\/([^/]+)\/\.github\/contents\/sponsorlink\.jwt$/
    .exec(path)?.[1];
  if (owner) return contents(github.published[owner.toLowerCase()], request);
  if (path === "POST /login/device/code") {
    return oauth(request, () => deviceCode(github));
  }
  if (path === "POST /login/oauth/access_token") {
    return oauth(request, (form) => poll(github, form));
  }

  const token = request.headers.get("authorization")?.replace("Bearer ", "");
  if (token !== USER_TOKEN && token !== AUTHOR_TOKEN) {
    return failure(401, "Bad credentials");
  }
  if (path === "POST /graphql") {
    return graphql(github, token, JSON.parse(request.body));
  }
  if (path === "GET /user/emails" && token === USER_TOKEN) {
    return emails(github, request.url);
  }
  return failure(404, "Not Found");
}

function failure(status, message) {
  return Response.json({ message }, { status });
}

function contents(text, { url, headers }) {
  // The default branch here is neither main nor master.
  if (!text || (url.searchParams.get("ref") ?? "trunk") !== "trunk") {
    return failure(404, "Not Found");
  }
  return headers.get("accept") === "application/vnd.github.raw+json"
    ? new Response(text)
    : Response.json({ encoding: "base64", content: btoa(text) });
}

function oauth({ body, headers }, answer) {
  const form = new URLSearchParams(body);
  const fields = form.get("client_id") === CLIENT_ID
    ? answer(form)
    : { error: "incorrect_client_credentials" };
  return headers.get("accept") === "application/json"
    ? Response.json(fields)
    : new Response(new URLSearchParams(fields));
}

function deviceCode({ url, grant }) {
  return {
    device_code: DEVICE_CODE,
    user_code: "TEST-CODE",
    verification_uri: `${url}/login/device`,
    expires_in: 900,
    interval: 0.01,
    ...grant,
  };
}

function poll({ polls }, form) {
  if (form.get("grant_type") !== GRANT_TYPE) {
    return { error: "unsupported_grant_type" };
  }
  if (form.get("device_code") !== DEVICE_CODE) {
    return { error: "incorrect_device_code" };
  }
  return polls.shift() ?? { access_token: USER_TOKEN, token_type: "bearer" };
}

function emails(github, url) {
  const size = Math.min(Number(url.searchParams.get("per_page") ?? 30), 100);
  const page = Number(url.searchParams.get("page") ?? 1);
  const next = `${github.url}/user/emails?per_page=${size}&page=${page + 1}`;
  return Response.json(github.emails.slice((page - 1) * size, page * size), {
    headers: page * size < github.emails.length
      ? { link: `<${next}>; rel="next"` }
      : {},
  });
}

function graphql(github, token, { query, variables }) {
  const reply = (root, errors) => Response.json({ data: { root }, errors });
  const list = (items) => {
    const start = query.includes("after: $after")
      ? Number(variables.after ?? 0)
      : 0;
    const end = start + Math.min(Number(/first: (\d+)/.exec(query)[1]), 100);
    const nodes = items.slice(start, end);
    const pageInfo = {
      hasNextPage: end < items.length,
      endCursor: String(end),
    };
    const gaps = nodes.includes(null)
      ? [{ type: "FORBIDDEN", message: "Restricted" }]
      : undefined;
    return reply({ list: { nodes, pageInfo } }, gaps);
  };

  if (query.includes("isSponsoredBy(")) {
    if (variables.account.toLowerCase() !== "acme") return reply(null);
    const visible = github.sponsors.filter(({ isPrivate, hasEnded }) =>
      !hasEnded && (!isPrivate || token === AUTHOR_TOKEN)
    ).map(({ login }) => login?.toLowerCase());
    return reply(Object.fromEntries(Array.from(
      query.matchAll(/(\w+): isSponsoredBy\(accountLogin: \$(\w+)\)/g),
      (
        [, alias, name],
      ) => [alias, visible.includes(variables[name].toLowerCase())],
    )));
  }
  if (token !== USER_TOKEN) return reply({ login: "acme" });
  if (query.includes("organizations(")) {
    return list(github.organizations.map((login) => login && { login }));
  }
  if (query.includes("repositoriesContributedTo(")) {
    return list(github.repositories);
  }
  return reply({ login: github.login });
}

import { below, jsonOf, type Reply, send, unexpectedReply } from "../http.ts";
import { SponsorError } from "../sponsor_error.ts";

/** What a sign-in needs. */
export interface SignIn {
  readonly github: URL;
  readonly clientId: string;
  /** Tells the user where to enter which code. */
  readonly show: (address: string, code: string) => void;
  readonly wait?: (seconds: number) => Promise<void>;
}

type Fields = Readonly<Record<string, unknown>>;

/** What the author's app may read. */
export const SCOPES: readonly string[] = [
  "read:user",
  "user:email",
  "read:org",
];

// In seconds, as GitHub documents them.
const DEFAULT_INTERVAL = 5;
const SLOW_DOWN_STEP = 5;
const DEFAULT_LIFETIME = 900;

/** Signs in with GitHub's device flow, and gives the access token. */
export async function signIn(
  { github, clientId, show, wait = sleep }: SignIn,
): Promise<string> {
  const codeUrl = below(github, "login/device/code");
  const grant = fieldsOf(
    codeUrl,
    await post(codeUrl, {
      client_id: clientId,
      scope: SCOPES.join(" "),
    }),
  );
  const { device_code, user_code, verification_uri } = grant;
  if (
    typeof device_code !== "string" || typeof user_code !== "string" ||
    typeof verification_uri !== "string"
  ) throw refusal(codeUrl, grant);
  show(verification_uri, user_code);

  const tokenUrl = below(github, "login/oauth/access_token");
  const lifetime = seconds(grant["expires_in"]) ?? DEFAULT_LIFETIME;
  let interval = seconds(grant["interval"]) ?? DEFAULT_INTERVAL;
  const deadline = Date.now() + lifetime * 1000;
  let outage: string | undefined;
  for (let waited = interval; waited <= lifetime; waited += interval) {
    await wait(interval);
    const reply = await poll(tokenUrl, {
      client_id: clientId,
      device_code,
      grant_type: "urn:ietf:params:oauth:grant-type:device_code",
    });
    outage = typeof reply === "string" ? reply : undefined;
    if (typeof reply === "string") {
      // Requests that hang use up the life of the code too.
      if (Date.now() > deadline) break;
      continue;
    }
    const { access_token, error } = reply;
    if (typeof access_token === "string" && access_token) return access_token;
    if (error === "slow_down") {
      const asked = seconds(reply["interval"]) ?? 0;
      interval = Math.max(interval + SLOW_DOWN_STEP, asked);
    } else if (error !== "authorization_pending") {
      throw refusal(tokenUrl, reply);
    }
  }
  throw codeExpired(outage);
}

function post(url: URL, form: Record<string, string>): Promise<Reply> {
  return send(url, { accept: "application/json", form });
}

/** The reply's fields, or the cause of a failure that may pass. */
async function poll(
  url: URL,
  form: Record<string, string>,
): Promise<Fields | string> {
  try {
    const reply = await post(url, form);
    return reply.status >= 500
      ? `GitHub answered with status ${reply.status}`
      : fieldsOf(url, reply);
  } catch (error) {
    if ((error as SponsorError).code !== "sponsor-unreachable") throw error;
    return "GitHub could not be reached";
  }
}

// GitHub reports an error with status 200 and the standard with 400, so the body decides.
function fieldsOf(url: URL, reply: Reply): Fields {
  const fields = jsonOf<Fields>(reply);
  if (fields) return fields;
  throw unexpectedReply(url, `it has status ${reply.status} and no JSON`);
}

function refusal(url: URL, { error }: Fields): SponsorError {
  if (typeof error !== "string") {
    return unexpectedReply(url, "it is not part of the device flow");
  }
  // GitHub's documentation has both spellings.
  if (error === "expired_token" || error === "token_expired") {
    return codeExpired();
  }
  if (error === "access_denied") {
    return new SponsorError({
      code: "sponsor-sign-in-denied",
      message: "Cannot sign in: access was denied in the browser",
      hint: "Sync again, and authorize the author's app.",
    });
  }
  return new SponsorError({
    code: "sponsor-sign-in-failed",
    message: `Cannot sign in: GitHub answered "${error}"`,
    hint:
      "The author should check the app's client ID, and that its device flow is enabled.",
  });
}

function codeExpired(outage?: string): SponsorError {
  return new SponsorError({
    code: "sponsor-sign-in-expired",
    message: `Cannot sign in: the code has expired${
      outage ? ` while ${outage}` : ""
    }`,
    hint: "Sync again for a new code.",
  });
}

function seconds(value: unknown): number | undefined {
  return typeof value === "number" && value > 0 ? value : undefined;
}

function sleep(duration: number): Promise<void> {
  return new Promise((wake) => setTimeout(wake, duration * 1000));
}

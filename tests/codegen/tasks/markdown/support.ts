import { assertRejects } from "@std/assert";
import { isAbsolute, relative } from "@std/path";
import { InputError } from "../../../../codegen/base/diagnostics.ts";
import { packageReadme, resolveIncludes } from "@talaria/kit/tasks";
import { Folder } from "../../../support/project.ts";

export { packageReadme, resolveIncludes };

export const GITHUB = { repository: "https://github.com/acme/shop", ref: "v1" };
export const BLOB = "https://github.com/acme/shop/blob/v1";
export const RAW = "https://raw.githubusercontent.com/acme/shop/v1";

/** The lines as a file's text. */
export function lines(...each) {
  return `${each.join("\n")}\n`;
}

/** Diagnostics as `file:line code`, or with only the code for an option. */
export function brief(folder, diagnostics) {
  return diagnostics.map(({ file, line, code }) =>
    isAbsolute(file)
      ? `${relative(folder.root, file).replaceAll("\\", "/")}:${line} ${code}`
      : code
  );
}

/** The problems that a task throws in a folder. */
export async function problems(task, folder, options = {}) {
  const error = await assertRejects(
    () => task({ cwd: folder.root, ...options }),
    InputError,
  );
  return brief(folder, error.diagnostics);
}

/** The flattened copy of `main.md` among these files. */
export async function flattened(files, options = {}) {
  using folder = new Folder(files);
  const result = await resolveIncludes({
    cwd: folder.root,
    files: "main.md",
    flatten: true,
    ...options,
  });
  return result.files[0].text;
}

/** The package readme for this text, beside these files. */
export async function readmeOf(text, options = {}, files = {}) {
  using folder = new Folder({ "README.md": text, ...files });
  return (await packageReadme({ cwd: folder.root, ...GITHUB, ...options }))
    .text;
}

/** A loopback server that answers each path from `routes`, and records the requests. */
export function serve(routes) {
  const requests = [];
  const server = Deno.serve(
    { hostname: "127.0.0.1", port: 0, onListen() {} },
    (request) => {
      const { pathname } = new URL(request.url);
      requests.push(pathname);
      const route = routes[pathname];
      return typeof route === "function"
        ? route(request)
        : new Response(route, { status: route === undefined ? 404 : 200 });
    },
  );
  return {
    url: `http://127.0.0.1:${server.addr.port}`,
    requests,
    [Symbol.asyncDispose]: () => server.shutdown(),
  };
}

// A loopback stand-in for JSR: it takes what `deno publish` uploads, and serves it.

import { walkSync } from "@std/fs";
import { relative } from "@std/path";
import { Folder, run, succeeded } from "./project.ts";

const UPLOAD =
  /^\/api\/scopes\/([\w-]+)\/packages\/([\w-]+)\/versions\/([\w.]+)$/;

async function checksumOf(bytes) {
  return `sha256-${
    new Uint8Array(await crypto.subtle.digest("SHA-256", bytes)).toHex()
  }`;
}

export function startRegistry() {
  const served = new Map();

  async function publish(name, version, tarball) {
    using unpacked = new Folder();
    succeeded(
      await run("tar", ["-xzPf", "-", "--transform=s,^/,,"], {
        cwd: unpacked.root,
        stdin: tarball,
      }),
    );
    const manifest = {};
    for (const { path } of walkSync(unpacked.root, { includeDirs: false })) {
      const [file, bytes] = [
        `/${relative(unpacked.root, path)}`,
        Deno.readFileSync(path),
      ];
      served.set(`/${name}/${version}${file}`, bytes);
      manifest[file] = {
        size: bytes.length,
        checksum: await checksumOf(bytes),
      };
    }
    const { exports } = JSON.parse(unpacked.read("deno.json"));
    served.set(
      `/${name}/${version}_meta.json`,
      JSON.stringify({ manifest, exports }),
    );
    served.set(
      `/${name}/meta.json`,
      JSON.stringify({ latest: version, versions: { [version]: {} } }),
    );
  }

  const server = Deno.serve(
    { hostname: "127.0.0.1", port: 0, onListen() {} },
    async (request) => {
      const { pathname } = new URL(request.url);
      const [, scope, name, version] = UPLOAD.exec(pathname) ?? [];
      if (request.method === "POST" && version) {
        await publish(`@${scope}/${name}`, version, await request.bytes());
        return Response.json({ id: "1", status: "success", error: null });
      }
      if (
        /^\/api\/scopes\/[\w-]+\/packages\/[\w-]+$/.test(pathname)
      ) return Response.json({ latestVersion: null });
      if (served.has(pathname)) return new Response(served.get(pathname));
      return Response.json({ code: "notFound", message: pathname }, {
        status: 404,
      });
    },
  );

  return {
    /** The paths that it serves. */
    paths: () => [...served.keys()],
    url: `http://127.0.0.1:${server.addr.port}/`,
    [Symbol.asyncDispose]: () => server.shutdown(),
  };
}

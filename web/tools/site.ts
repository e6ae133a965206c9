// A plain static server on the loopback address, for the tests and the benchmarks.
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { extname, join } from "node:path";

const TYPES: Record<string, string> = {
  ".html": "text/html",
  ".js": "text/javascript",
  ".mjs": "text/javascript",
  ".css": "text/css",
  ".svg": "image/svg+xml",
  ".wasm": "application/wasm",
  ".txt": "text/plain; charset=utf-8",
};

// Not the root, so that everything that is tested is tested under a sub-path.
const PREFIX = "/some/course/";

export class Site {
  url = "";
  /** Each file that was sent, with its size. */
  readonly sent: { path: string; bytes: number }[] = [];
  /** It may hold a file back, change it, or throw to drop the connection. */
  tamper: (path: string, data: Buffer) => Buffer | Promise<Buffer> = (_, data) => data;
  readonly #folder: string;

  readonly #server = createServer((request, response) => {
    const { pathname } = new URL(request.url ?? "", this.url);
    const path = pathname.slice(PREFIX.length) || "index.html";
    const found = pathname.startsWith(PREFIX)
      ? readFile(join(this.#folder, path))
      : Promise.reject(new Error());
    found
      .then(
        async (stored) => {
          const data = await this.tamper(path, stored);
          this.sent.push({ path, bytes: data.length });
          response
            .writeHead(200, { "Content-Type": TYPES[extname(path)] ?? "application/octet-stream" })
            .end(data);
        },
        () => response.writeHead(404).end("not found"),
      )
      .catch(() => response.destroy());
  });

  constructor(folder = "dist") {
    this.#folder = folder;
  }

  async start(): Promise<this> {
    await new Promise<void>((resolve) => this.#server.listen(0, "127.0.0.1", resolve));
    this.url = `http://127.0.0.1:${(this.#server.address() as AddressInfo).port}${PREFIX}`;
    return this;
  }

  close(): void {
    this.#server.close();
    this.#server.closeAllConnections();
  }
}

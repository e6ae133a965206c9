// The worker: cflang in Pyodide, with Graphviz and the solver when they are asked for.
import type { Viz } from "@viz-js/viz";
import solverUrl from "../../build/engine/solver.bin?url";
import type { Message, Reply, Request } from "./messages";
import { type Python, startPython, unpack } from "./python";

type Call = (module: string, name: string, args: string) => string;

let graphviz: Viz | undefined;
let hasSolver = false;

function post(message: Message): void {
  self.postMessage(message);
}

/** Python is in the middle of a proof, and cannot wait for a promise. A worker may block. */
function fetchSolver(python: Python): boolean {
  post({ type: "solver", solver: "fetching" });
  try {
    const request = new XMLHttpRequest();
    request.open("GET", solverUrl, false);
    request.responseType = "arraybuffer";
    request.send();
    const gzip = python.pyimport("gzip") as { decompress(data: unknown): { toJs(): Uint8Array } };
    unpack(python, gzip.decompress(python.toPy(new Uint8Array(request.response as ArrayBuffer))).toJs());
    hasSolver = true;
  } catch {
    // No network, or an error page in place of the file. Python tells the user.
  }
  post({ type: "solver", solver: hasSolver ? "fetched" : "missing" });
  return hasSolver;
}

async function start(): Promise<Call> {
  const python = await startPython();
  // This is the Host of cflang/page/host.py.
  (python.pyimport("cflang.page.host") as { connect(host: object): void }).connect({
    send: (news: string) => post({ type: "news", news }),
    fetch_solver: () => hasSolver || fetchSolver(python),
    has_graphviz: () => graphviz !== undefined,
    graphviz: (dot: string, format: string) => graphviz?.render(dot, { format }).output ?? "",
  });
  const { call } = python.pyimport("cflang.page.bridge") as { call: Call };
  post({ type: "ready" });
  return call;
}

async function answer(call: Call, request: Request): Promise<Reply> {
  const reply = JSON.parse(call(request.module, request.name, request.args)) as
    Reply | { needsGraphviz: true };
  if (!("needsGraphviz" in reply)) return reply;
  try {
    graphviz = await (await import("@viz-js/viz")).instance();
  } catch {
    const hint = "connect to the network, reload the page and try again";
    return { error: { message: "this needs Graphviz, which could not be fetched", hint } };
  }
  return answer(call, request);
}

function broken(error: unknown): void {
  post({ type: "broken", why: String(error) });
}

const started = start();
started.catch(broken);

self.onmessage = ({ data }: MessageEvent<Request>) => {
  started
    .then((call) => answer(call, data))
    .then((reply) => post({ type: "reply", reply }))
    .catch(broken);
};

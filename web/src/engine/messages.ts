// What passes between the page and its worker.

export interface Request {
  module: string;
  name: string;
  args: string;
}

export interface Failure {
  message: string;
  hint: string;
}

export type Reply = { value: unknown } | { error: Failure };

export type Solver = "fetching" | "fetched" | "missing";

export type Message =
  | { type: "ready" }
  | { type: "reply"; reply: Reply }
  | { type: "news"; news: string }
  | { type: "solver"; solver: Solver }
  | { type: "broken"; why: string };

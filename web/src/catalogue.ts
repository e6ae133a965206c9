// The command table, the examples and the library, from cflang/page/catalogue.py.
import text from "../build/engine/catalogue.json?raw";

export interface Topic {
  name: string;
  help: string;
  example: string;
}

export interface Command extends Topic {
  area: string;
  usage: string;
  summary: string;
  options: { name: string; summary: string; choices: string[] }[];
}

export interface Example {
  name: string;
  summary: string;
  text: string;
}

interface Catalogue {
  version: string;
  style: string;
  commands: Command[];
  topics: Topic[];
  keywords: string[];
  literals: string[];
  symbols: Record<string, string>;
  examples: Example[];
  library: Example[];
}

export const catalogue = JSON.parse(text) as Catalogue;
export const commands = new Map(catalogue.commands.map((command) => [command.name, command]));

import { Engine } from "./engine";

export { Crashed, Engine, EngineError, Stopped } from "./engine";

export const engine = new Engine();

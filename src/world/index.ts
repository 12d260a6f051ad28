export type { EntityView } from "./entity-view.js";
export type { Command, Genesis, Module } from "./genesis.js";
export type { Install, JournalBlock } from "./journal.js";
export { WorldManager } from "./manager.js";
export type { Json } from "./reading.js";
export type { SystemError } from "./simulation.js";
export { type EntityFilter, World } from "./world.js";

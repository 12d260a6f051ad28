export { fromBlueprint, toBlueprint } from "./blueprint.js";
export { addressOf, type BlueprintParts, parseBlueprint } from "./container.js";
export { type LoadOptions, loadImage, saveImage } from "./image.js";
export { type ImageReport, type ImageShare, inspectImage } from "./inspect.js";

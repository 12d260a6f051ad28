import { prepare } from "./prepare.js";

prepare();
const { buildSite } = await import("./site.js");
await (await buildSite()).dispose();
console.log("The site is in playground/dist.");

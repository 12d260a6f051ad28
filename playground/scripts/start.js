import { prepare } from "./prepare.js";

const { PORT } = process.env;
if (PORT && !(/^\d+$/.test(PORT) && Number(PORT) <= 65535)) {
  console.error(`PORT must be a number from 0 to 65535, but is ${JSON.stringify(PORT)}`);
  process.exit(2);
}

prepare();
const { serveSite } = await import("./site.js");
try {
  const { url } = await serveSite(PORT ? Number(PORT) : undefined);
  console.log(`The playground is at ${url} (Ctrl+C stops it)`);
} catch (error) {
  console.error(`cannot start the playground: ${error.message}`);
  process.exit(1);
}

import { adapterFor } from "../lib/protocell.js";

export default adapterFor("interpreted");

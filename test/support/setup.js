import { expect } from "vitest";
import { matchers } from "../../src/testing/index.js";

expect.extend(matchers);

import { Realm } from "../src/protocol/realm.js";
import { arrayType } from "./array.js";
import { bigintType } from "./bigint.js";
import { boolType } from "./bool.js";
import { bytesType } from "./bytes.js";
import { dateType } from "./date.js";
import { errorType } from "./error.js";
import { foreignType } from "./foreign.js";
import { functionType } from "./function.js";
import { globals } from "./globals.js";
import { jsonType } from "./json.js";
import { lazyType } from "./lazy.js";
import { mapType } from "./map.js";
import { mathType } from "./math.js";
import { nullType } from "./null.js";
import { numberType } from "./number.js";
import { rangeType } from "./range.js";
import { recordType } from "./record.js";
import { setType } from "./set.js";
import { stringType } from "./string.js";
import { taskType } from "./task.js";
import { tupleType } from "./tuple.js";
import { abstractTypes, typeType } from "./type.js";

/** What every script can use. It holds no state, so all Runtimes share it. */
export const library = new Realm(undefined, [
  ...globals,
  ...[nullType, boolType, numberType, bigintType, stringType, dateType],
  ...[arrayType, tupleType, recordType, mapType, setType, rangeType, bytesType],
  ...[functionType, lazyType, taskType, errorType, typeType, foreignType, mathType, jsonType],
  ...abstractTypes,
]);

import { defineBuiltin } from "../src/protocol/define-type.js";
import { anyValue, builtinHint } from "../src/protocol/hint.js";
import { collect } from "../src/protocol/iterate.js";
import { running } from "../src/protocol/session.js";
import { Part } from "../src/source/blame.js";
import { Task } from "../src/values/task.js";
import { doc } from "./arguments.js";

const task = builtinHint<Task>("Task", (value) => value instanceof Task);

export const taskType = defineBuiltin(
  "Task",
  "other",
  task,
  [Task],
  "A result that may not be there yet. `await` gives it.",
).onFirstUse((type) => {
  type
    .static(
      "all",
      [anyValue],
      task,
      (tasks) => running.session.tasks.all(collect(tasks, Part.Right)),
      doc(
        "A task for the results of all of these, in order. It fails as soon as one does.",
        "tasks",
      ),
    )
    .op("debug", () => "<task>");
});

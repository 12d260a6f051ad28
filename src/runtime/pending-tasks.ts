import type { Task } from "../values/task.js";

/** A set of tasks, oldest first. It is linked through them, since an `await` is quicker than a hash. */
export class PendingTasks {
  size = 0;
  private first: Task | undefined = undefined;
  private last: Task | undefined = undefined;

  add(task: Task): void {
    if (task.among) return;
    task.among = this;
    task.earlier = this.last;
    if (this.last) this.last.later = task;
    else this.first = task;
    this.last = task;
    this.size++;
  }

  delete(task: Task): void {
    if (task.among !== this) return;
    const { earlier, later } = task;
    if (earlier) earlier.later = later;
    else this.first = later;
    if (later) later.earlier = earlier;
    else this.last = earlier;
    task.among = task.earlier = task.later = undefined;
    this.size--;
  }

  *[Symbol.iterator](): Iterator<Task> {
    for (let task = this.first; task; task = task.later) yield task;
  }
}

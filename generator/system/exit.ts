const tasks = new Set<() => void>();

process.on('exit', () => {
  for (const task of [...tasks].reverse()) {
    try {
      task();
    } catch {
      // One clean-up that fails must not stop the others.
    }
  }
});

/** Runs `task` when the process exits, and returns a function that cancels the task. The newest task runs first. */
export function onExit(task: () => void): () => void {
  tasks.add(task);
  return () => tasks.delete(task);
}

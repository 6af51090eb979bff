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

/** Runs `task` if the process ends before the returned function is called. */
export function onExit(task: () => void): () => void {
  tasks.add(task);
  return () => tasks.delete(task);
}

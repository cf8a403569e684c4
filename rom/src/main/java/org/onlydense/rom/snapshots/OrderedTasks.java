package org.onlydense.rom.snapshots;

import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiConsumer;
import java.util.function.BiPredicate;
import java.util.stream.IntStream;

/** Runs numbered tasks on a few threads. Of several failures it throws the first by number. */
final class OrderedTasks {
  private OrderedTasks() {}

  /** Runs tasks until one returns false, and tells whether none did. */
  static boolean all(int count, int workers, BiPredicate<Integer, Integer> task) {
    var failed = new AtomicBoolean();
    run(
        count,
        workers,
        (worker, number) -> {
          if (!failed.get() && !task.test(worker, number)) {
            failed.set(true);
          }
        });
    return !failed.get();
  }

  /** Gives the task the number of its thread, and then its own. */
  static void run(int count, int workers, BiConsumer<Integer, Integer> task) {
    var next = new AtomicInteger();
    var failures = new ConcurrentSkipListMap<Integer, RuntimeException>();
    IntStream.range(0, workers)
        .parallel()
        .forEach(
            worker -> {
              // Tasks start in order, so all before a failed one are still finished.
              while (failures.isEmpty()) {
                int number = next.getAndIncrement();
                if (number >= count) {
                  return;
                }
                try {
                  task.accept(worker, number);
                } catch (RuntimeException e) {
                  failures.put(number, e);
                }
              }
            });
    if (!failures.isEmpty()) {
      throw failures.firstEntry().getValue();
    }
  }
}

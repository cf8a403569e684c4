package org.onlydense.rom.data;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A stage of a job that runs beside the others. Its messages wait until it is joined, so that they
 * come in the same order every time.
 */
public final class Background<T> implements AutoCloseable {
  private final List<Consumer<Progress>> messages = Collections.synchronizedList(new ArrayList<>());
  private final Function<Progress, T> stage;
  private final @Nullable CompletableFuture<T> result;
  private volatile boolean cancelled;

  public Background(Function<Progress, T> stage) {
    this(stage, true);
  }

  /** Unless there is room for it {@code beside} the others, the stage runs when it is joined. */
  public Background(Function<Progress, T> stage, boolean beside) {
    this.stage = stage;
    Progress held =
        new Progress() {
          @Override
          public void update(String name, double fraction) {
            if (cancelled) {
              throw new CancellationException();
            }
          }

          @Override
          public void note(String message) {
            messages.add(progress -> progress.note(message));
          }

          @Override
          public void warn(String message) {
            messages.add(progress -> progress.warn(message));
          }
        };
    result =
        !beside
            ? null
            : CompletableFuture.supplyAsync(
                () -> stage.apply(held), work -> new Thread(work, "onlydense-stage").start());
  }

  /** Waits for the result, under the name of a stage, and passes the messages on. */
  public T join(String name, Progress progress) {
    progress.update(name, 0);
    if (result == null) {
      return stage.apply(progress);
    }
    try {
      T value = result.join();
      progress.update(name, 1);
      messages.forEach(message -> message.accept(progress));
      return value;
    } catch (CompletionException e) {
      if (e.getCause() instanceof Error error) {
        throw error;
      }
      throw e.getCause() instanceof RuntimeException cause ? cause : e;
    }
  }

  /** Stops the stage at its next report of progress, and waits, since it may use open stores. */
  @Override
  public void close() {
    cancelled = true;
    if (result != null) {
      result.handle((value, failure) -> 0).join();
    }
  }
}

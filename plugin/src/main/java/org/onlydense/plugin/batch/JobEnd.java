package org.onlydense.plugin.batch;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How a job of a batch ended.
 *
 * @param said the lines that it gave on standard error, when it was run
 */
public record JobEnd(Status status, int code, List<String> said) {
  /** A job is skipped if it was done earlier, and deferred if its run is still being written. */
  public enum Status {
    DONE,
    SKIPPED,
    DEFERRED,
    FAILED
  }

  public static final JobEnd DEFERRED = new JobEnd(Status.DEFERRED, 0, List.of());

  @Nullable String reason() {
    return switch (status) {
      case DEFERRED -> "it is still being written";
      case FAILED ->
          said.stream()
              .filter(line -> line.startsWith("onlydense: "))
              .map(line -> line.substring("onlydense: ".length()))
              .findFirst()
              .orElse("exit code " + code);
      case DONE, SKIPPED -> null;
    };
  }
}

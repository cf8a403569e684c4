package org.onlydense.workflow.study;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.onlydense.io.ParticleRun;
import org.onlydense.io.ReadOptions;
import org.onlydense.rom.Model;

/**
 * Ties the entries of a {@link RunCache} to the files of a study's runs, and to how those are read.
 */
final class CachedRuns {
  private final RunCache cache;
  private final List<String> inputs;
  private final ReadOptions options;
  private final List<String> wanted;
  private final Map<Integer, Stamp> stamps = new ConcurrentHashMap<>();

  /**
   * A run's files, and text that changes with them; that is empty if the cache cannot know the run.
   */
  private record Stamp(List<Path> files, String text) {}

  CachedRuns(RunCache cache, List<String> inputs, ReadOptions options, List<String> wanted) {
    this.cache = cache;
    this.inputs = inputs;
    this.options = options;
    this.wanted = wanted;
  }

  /** Returns a run's stamp as it was first taken, which must be before the run is read. */
  String stamp(int run) {
    return stamps.computeIfAbsent(run, this::stampNow).text;
  }

  private Stamp stampNow(int run) {
    if (!cache.isOn()) {
      return new Stamp(List.of(), "");
    }
    String input = inputs.get(run);
    List<Path> files = Model.isNamed(input) ? List.of(Path.of(input)) : ParticleRun.filesOf(input);
    return new Stamp(files, cache.stamp(input, files).orElse(""));
  }

  private Optional<String> key(int run, List<?> settings, Class<?> type) {
    return stamp(run).isEmpty() || stamp(0).isEmpty()
        ? Optional.empty()
        : Optional.of(
            cache.key(List.of(type.getName(), stamp(run), options.toString(), wanted, settings)));
  }

  <T> Optional<T> recall(int run, List<?> settings, Class<T> type) {
    return key(run, settings, type).flatMap(key -> cache.get(key, type));
  }

  /**
   * Keeps what was found, unless the run has changed meanwhile, or its stamp misses a file that was
   * {@code read}.
   */
  void remember(int run, List<?> settings, List<Path> read, Object found) {
    key(run, settings, found.getClass())
        .ifPresent(
            key -> {
              Stamp now = stampNow(run);
              if (now.text.equals(stamp(run)) && Set.copyOf(now.files).containsAll(read)) {
                cache.put(key, found);
              }
            });
  }
}

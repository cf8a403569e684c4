package org.onlydense.workflow.study;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CopyOnWriteArraySet;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.onlydense.io.DataArray;
import org.onlydense.io.FrameRange;
import org.onlydense.io.InputException;
import org.onlydense.io.InputWatch;
import org.onlydense.io.ParticleRun;
import org.onlydense.io.ReadOptions;
import org.onlydense.rom.Attachments;
import org.onlydense.rom.BoundCheck;
import org.onlydense.rom.FitOptions;
import org.onlydense.rom.Model;
import org.onlydense.rom.data.Background;
import org.onlydense.rom.data.DataException;
import org.onlydense.rom.data.DesignPoint;
import org.onlydense.rom.data.Field;
import org.onlydense.rom.data.Progress;
import org.onlydense.rom.data.Run;
import org.onlydense.rom.math.Vectors;
import org.onlydense.workflow.model.FieldArrays;
import org.onlydense.workflow.model.Losses;
import org.onlydense.workflow.model.Normalization;
import org.onlydense.workflow.model.ParticleMatch;
import org.onlydense.workflow.model.Particles;
import org.onlydense.workflow.model.RunAdapter;
import org.onlydense.workflow.model.StoredParticles;

/**
 * The runs of a fit. Each opens when it is needed, and large ones close again, so a hundred fit in
 * memory.
 */
final class RunSources implements AutoCloseable {
  private static final long MOST_OPEN_BYTES = 400_000_000;

  /** What an open simulation holds for each particle, with its search trees. */
  private static final int SIMULATION_BYTES = 120;

  private static final int MODEL_BYTES = 400;

  private final List<String> inputs;
  private final ReadOptions options;
  private final List<String> wanted;
  private final Progress listener;
  private final Map<Integer, RunSource> open = new HashMap<>();
  private final Map<Integer, FrameRange> ends = new ConcurrentHashMap<>();

  /** Of every opening, since a run that was closed to save memory may have changed meanwhile. */
  private final List<InputWatch> watches = new CopyOnWriteArrayList<>();

  private boolean keepAll;

  /** The runs that other threads are reading, which must not be closed. */
  private final Set<Integer> lent = ConcurrentHashMap.newKeySet();

  private final Map<Integer, Background<RunSource>> ahead = new ConcurrentHashMap<>();

  final CachedRuns cached;

  /** By run, the files that it was found to have, and what their reading has said. */
  private final Map<Integer, List<Path>> files = new ConcurrentSkipListMap<>();

  private final Map<Integer, Set<String>> notes = new ConcurrentHashMap<>();

  RunSources(
      List<String> inputs,
      ReadOptions options,
      List<String> wanted,
      RunCache cache,
      Progress listener) {
    cached = new CachedRuns(cache, inputs, options, wanted);
    this.inputs = inputs;
    this.options = options;
    this.wanted = wanted;
    this.listener = listener;
    Set<Path> seen = new HashSet<>();
    for (String input : inputs) {
      if (!seen.add(Path.of(input).toAbsolutePath().normalize())) {
        throw new InputException(
            input, "is given twice, so a run left out of a test would still be in the fit");
      }
    }
  }

  List<String> inputs() {
    return inputs;
  }

  private ReadOptions options(int run) {
    return ends.containsKey(run) ? options.withFrames(ends.get(run)) : options;
  }

  /** Reads only some of a run's frames from now on. */
  synchronized void limit(int run, FrameRange frames) {
    Optional.ofNullable(open.remove(run)).ifPresent(RunSource::close);
    ends.put(run, frames);
  }

  /** Returns a run, which may close those that were returned before. */
  synchronized RunSource get(int run) {
    RunSource source = open.get(run);
    if (source == null) {
      // Passes go through the runs in order, so the earliest are wanted soonest again.
      for (int other : open.keySet().stream().sorted(Comparator.reverseOrder()).toList()) {
        if (!keepAll
            && !lent.contains(other)
            && open.values().stream().mapToLong(RunSources::bytes).sum()
                > Math.min(MOST_OPEN_BYTES, Runtime.getRuntime().maxMemory() / 12)) {
          Objects.requireNonNull(open.remove(other)).close();
        }
      }
      Background<RunSource> early = ahead.get(run);
      try {
        source = early == null ? open(run) : early.join("", Progress.SILENT);
      } finally {
        ahead.remove(run);
      }
      open.put(run, source);
    }
    return source;
  }

  /**
   * Starts to open a run beside the work on another. Its notes wait for {@link #notes}, to keep
   * their order.
   */
  synchronized void prepare(int run) {
    if (!open.containsKey(run)) {
      ahead.computeIfAbsent(run, none -> new Background<>(held -> open(run)));
    }
  }

  private RunSource open(int run) {
    String input = inputs.get(run);
    cached.stamp(run);
    Set<String> said = notes.computeIfAbsent(run, none -> new CopyOnWriteArraySet<>());
    Consumer<String> note =
        text -> {
          said.add(text);
          if (!ahead.containsKey(run) && !lent.contains(run)) {
            listener.note(text);
          }
        };
    RunSource source =
        Model.isNamed(input)
            ? ReducedSource.open(Path.of(input), wanted)
            : SimulationSource.open(input, options(run), wanted, note);
    watches.add(source.watch());
    files.put(run, source.files());
    return source;
  }

  /** Returns the files of the runs that have been opened. */
  List<Path> files() {
    return files.values().stream().flatMap(List::stream).toList();
  }

  List<String> notes(int run) {
    return List.copyOf(notes.getOrDefault(run, Set.of()));
  }

  /** Returns what the cache has of a run under some settings. */
  <T> Optional<T> recall(int run, List<?> settings, Class<T> type) {
    return ends.containsKey(run) ? Optional.empty() : cached.recall(run, settings, type);
  }

  /** Keeps what was found of a run, unless it is damaged. */
  <T> T remember(int run, List<?> settings, T found) {
    if (!ends.containsKey(run)) {
      cached.remember(run, settings, files.getOrDefault(run, List.of()), found);
    }
    return found;
  }

  /**
   * Reads a run beside the fit, and closes none of the fit's. Only one that was closed to save
   * memory is opened again.
   */
  <T> T lend(int run, Function<RunSource, T> reader) {
    RunSource kept;
    synchronized (this) {
      lent.add(run);
      kept = open.get(run);
    }
    try (RunSource own = kept == null ? open(run) : null) {
      return reader.apply(Objects.requireNonNullElse(kept, own));
    } finally {
      synchronized (this) {
        lent.remove(run);
      }
    }
  }

  synchronized void requireUnchanged() {
    watches.forEach(InputWatch::requireUnchanged);
  }

  /** See {@link FitInput#lacks}. */
  Optional<String> lacks(Model earlier, List<Field> fields, FitOptions fit, Progress progress) {
    Optional<String> looser = BoundCheck.looser(earlier, fields, fit, inputs.get(0));
    if (looser.isPresent()) {
      return looser.map(what -> "the new model " + what);
    }
    List<DataArray> totals = FieldArrays.of(earlier, 0);
    if (!totals.isEmpty() && keepingFieldArrays().isEmpty()) {
      return Optional.of("the new model would lack '" + totals.get(0).name() + "'");
    }
    return IntStream.range(0, earlier.runs().size())
        .filter(
            run ->
                IntStream.range(run, run + inputs.size())
                    .noneMatch(r -> holds(r % inputs.size(), earlier, run, progress)))
        .mapToObj(
            run ->
                "the input does not have all the frames of "
                    + earlier.runs().get(run).name()
                    + " as it holds them")
        .findFirst();
  }

  private boolean holds(int input, Model model, int run, Progress progress) {
    try {
      if (get(input).holds(model, run, progress)) {
        return true;
      }
    } catch (InputException | DataException cannotBeCompared) {
      // The same files may still compare with other options.
    }
    // With these options a user makes a model hold more of the same files, or puts its clock right.
    ReadOptions own = options(input);
    return get(input).simulation().isPresent()
        && Stream.of(own.dt(), null, model.runs().get(run).history().interval())
            .map(
                dt ->
                    new ReadOptions(
                        own.id(),
                        own.velocity(),
                        null,
                        ReadOptions.NONE.equals(own.erosion()) ? null : own.erosion(),
                        own.mass(),
                        dt,
                        own.frames(),
                        own.reader(),
                        own.allowJumps(),
                        own.periods(),
                        own.boxOrigin(),
                        own.checkAll(),
                        own.skipDamaged()))
            .distinct()
            .filter(plain -> !plain.equals(own))
            .anyMatch(plain -> holds(inputs.get(input), plain, model, run, progress));
  }

  private boolean holds(
      String input, ReadOptions reading, Model model, int run, Progress progress) {
    try (RunSource source = SimulationSource.open(input, reading, wanted, note -> {})) {
      return source.holds(model, run, progress);
    } catch (InputException | DataException cannotBeCompared) {
      return false;
    }
  }

  /** Returns the run whose field arrays a model keeps, if there is one. */
  private Optional<ParticleRun> keepingFieldArrays() {
    return get(0)
        .simulation()
        .filter(run -> inputs.size() == 1 && RunAdapter.wantsAll(wanted, run.arrayNames()));
  }

  private static long bytes(RunSource source) {
    return (long) source.particles().body().size()
        * (source.simulation().isPresent() ? SIMULATION_BYTES : MODEL_BYTES);
  }

  /**
   * Keeps every run open from now on, for a fit that reads them in any order. Returns false instead
   * if models are among them and they would take too much memory.
   */
  synchronized boolean keepAll(int particles) {
    keepAll =
        (long) MODEL_BYTES * particles * inputs.stream().filter(Model::isNamed).count()
            <= MOST_OPEN_BYTES;
    return keepAll;
  }

  /** Returns a run that reopens its source if that has been closed to save memory. */
  Run run(int index, DesignPoint design, List<Field> fields, Normalization normalization) {
    RunSource source = get(index);
    // Making a reader refuses a missing field now, and not in the middle of the fit.
    source.frames(fields, normalization);
    return run(index, source.times(), design, fields, normalization);
  }

  /** Likewise for a run whose times are known, which is not opened until a frame is read. */
  Run run(
      int index,
      double[] times,
      DesignPoint design,
      List<Field> fields,
      Normalization normalization) {
    return new Run(
        inputs.get(index),
        times,
        design.coordinates(),
        (Run.Rereadable) frame -> get(index).frames(fields, normalization).apply(frame));
  }

  /** Tells whether a run's particles start where these do, up to the jitter of another seed. */
  boolean coincide(int index, Particles first) {
    Particles other = get(index).particles();
    return other.body().size() == first.body().size()
        && (first.ids() == null || other.ids() == null || Arrays.equals(first.ids(), other.ids()))
        && ParticleMatch.isJitter(
            first.body(),
            Vectors.toFloats(Vectors.plus(other.body().positions(), -1, first.body().positions())));
  }

  /** Stores in a model of runs with the same particles what each has besides its fields. */
  void attachAll(Model model, Particles particles, List<Path> files) {
    keepingFieldArrays().ifPresent(run -> FieldArrays.attach(model, run));
    attach(model, 0, particles, files);
    List<RunSource> runs = IntStream.range(0, inputs.size()).mapToObj(this::get).toList();
    runs.forEach(run -> run.gaps().attachTo(model));
    runs.stream().map(run -> run.losses(model)).reduce(Losses::and).orElseThrow().attachTo(model);
  }

  /** Stores a run's particles in a model, with the size of all the input. */
  void attach(Model model, int run, Particles particles, List<Path> files) {
    StoredParticles.attach(model, particles);
    Attachments stored = Attachments.of(model);
    get(run)
        .describe(
            stored.put(
                "inputBytes",
                files.stream().distinct().mapToLong(file -> file.toFile().length()).sum()));
  }

  @Override
  public synchronized void close() {
    for (Background<RunSource> early : ahead.values()) {
      try {
        early.join("", Progress.SILENT).close();
      } catch (InputException | DataException neverNeeded) {
        // An earlier run has ended the job.
      }
    }
    ahead.clear();
    open.values().forEach(RunSource::close);
    open.clear();
  }
}

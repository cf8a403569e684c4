package org.onlydense.rom;

import java.nio.file.Path;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.onlydense.rom.archive.Checkpoint;
import org.onlydense.rom.basis.BasisFitter;
import org.onlydense.rom.basis.BasisKind;
import org.onlydense.rom.basis.Training;
import org.onlydense.rom.data.DataException;
import org.onlydense.rom.data.Progress;
import org.onlydense.rom.dynamics.DynamicsKind;
import org.onlydense.rom.fit.FitSettings;
import org.onlydense.rom.measure.MeasuredRuns;
import org.onlydense.rom.network.Device;

/** The settings of a fit. Each method sets one and returns these options. */
public final class FitOptions {
  /** In {@link #maxError}, the name for every field that has no bound of its own. */
  public static final String ALL_FIELDS = FitSettings.ALL_FIELDS;

  private BasisKind basis = BasisKind.AUTO;
  private Training training = Training.COMPRESSED;
  private DynamicsKind dynamics = DynamicsKind.AUTO;
  private Device device = Device.AUTO;
  private @Nullable Device chosen;
  private @Nullable Integer modes;
  private @Nullable Double tolerance;
  private @Nullable Integer steps;
  private @Nullable Duration budget;
  private double spent;
  private long seed = 1;
  private Holdout holdout = Holdout.REFIT;
  private Path scratch = Path.of(System.getProperty("java.io.tmpdir"));
  @Nullable Path checkpoint;
  Duration checkpointInterval = Duration.ZERO;

  private final Map<String, ErrorBound> bounds = new LinkedHashMap<>();

  final Map<Integer, String> cutShort = new TreeMap<>();

  IntFunction<Optional<MeasuredRuns>> measured = run -> Optional.empty();

  private FitOptions() {}

  /**
   * Returns options for kriged POD with the modes that each field needs, dynamics chosen by
   * backtests, and no checkpoint.
   */
  public static FitOptions defaults() {
    return new FitOptions();
  }

  public FitOptions basis(BasisKind kind) {
    basis = kind;
    chosen = null;
    return this;
  }

  public FitOptions training(Training kind) {
    training = kind;
    return this;
  }

  public FitOptions dynamics(DynamicsKind kind) {
    dynamics = kind;
    return this;
  }

  public FitOptions device(Device where) {
    device = where;
    chosen = null;
    return this;
  }

  /** Asks for this many modes in each basis. */
  public FitOptions modes(int count) {
    if (count < 1) {
      throw new DataException("a basis needs at least one mode");
    }
    modes = count;
    tolerance = null;
    return this;
  }

  /** Asks for the fewest modes that leave every field a mean 1 − R² of at most {@code error}. */
  public FitOptions tolerance(double error) {
    if (!(error > 0 && error < 1)) {
      throw new DataException("the tolerance must lie between 0 and 1");
    }
    tolerance = error;
    modes = null;
    return this;
  }

  /**
   * Guarantees that every component of a modelled field is within a bound, at every particle of
   * every fitted frame, as {@link Model#frame} gives it. Unless the modes are set, the bounds
   * choose them.
   */
  public FitOptions maxError(String field, ErrorBound bound) {
    bounds.put(field, bound);
    return this;
  }

  /** Fixes the training steps of each network. Without a budget, a seed then repeats a result. */
  public FitOptions steps(int count) {
    if (count < 1) {
      throw new DataException("training needs at least one step");
    }
    steps = count;
    return this;
  }

  /** Caps the wall time. Only training gives way: reading and POD take what they need. */
  public FitOptions budget(Duration time) {
    budget = time;
    return this;
  }

  /** Counts time that passed before the fit, such as start-up, against the budget. */
  public FitOptions alreadySpent(Duration time) {
    spent = time.toNanos() / 1e9;
    return this;
  }

  public FitOptions seed(long value) {
    seed = value;
    return this;
  }

  public FitOptions holdout(Holdout value) {
    holdout = value;
    return this;
  }

  /**
   * Sets the folder of the scratch files. A copy of the frames takes four bytes for every value.
   */
  public FitOptions scratch(Path folder) {
    scratch = folder;
    return this;
  }

  /** Saves progress to a file at intervals, and resumes from it. The caller deletes the file. */
  public FitOptions checkpoint(Path file, Duration interval) {
    checkpoint = file;
    checkpointInterval = interval;
    return this;
  }

  /** Tells whether a file is the checkpoint of any fit, and so may be replaced. */
  public static boolean isCheckpoint(Path file) {
    return Checkpoint.isOne(file);
  }

  /**
   * Says that a run of a study, counted from 0, ends before its event does. It then counts only
   * until its last frame.
   *
   * @param warning what the fit's report is to say of it
   */
  public FitOptions cutShort(int run, String warning) {
    cutShort.put(run, warning);
    return this;
  }

  /**
   * Gives the model the simulations' own quantities. With their outcomes, a study predicts a design
   * from the runs on its side of a limit.
   *
   * @param source is asked once, late in the fit, with the run that is to number the bodies
   */
  public FitOptions measured(IntFunction<Optional<MeasuredRuns>> source) {
    measured = source;
    return this;
  }

  public boolean hasBounds() {
    return !bounds.isEmpty();
  }

  /**
   * Returns the device on which the basis trains, and says once which it is. TensorFlow sees a GPU
   * only if it starts with one, so call this before any model is opened.
   *
   * @throws DataException if a GPU was asked for and there is none that works
   */
  public Device chooseDevice(Progress progress) {
    if (chosen == null) {
      chosen = wanted().resolve(progress);
    }
    return chosen;
  }

  /** Only the network of a basis is large enough to gain from a GPU. */
  private Device wanted() {
    return device == Device.AUTO && !BasisFitter.of(basis).trainsNetwork() ? Device.CPU : device;
  }

  FitSettings settings() {
    Map<String, FitSettings.Bound> limits = new LinkedHashMap<>();
    bounds.forEach(
        (name, bound) -> limits.put(name, new FitSettings.Bound(bound.value(), bound.relative())));
    return new FitSettings(
        basis,
        training,
        dynamics,
        wanted(),
        modes,
        tolerance,
        steps,
        budget,
        spent,
        seed,
        holdout != Holdout.NONE,
        holdout != Holdout.QUARTER,
        scratch,
        limits);
  }

  /** Returns the settings that decide the result, in the words of the command line. */
  Map<String, String> describe() {
    Map<String, String> words = new LinkedHashMap<>();
    BiConsumer<String, @Nullable Object> put =
        (name, value) -> {
          if (value != null) {
            words.put(name, value.toString().toLowerCase(Locale.ROOT));
          }
        };
    put.accept("basis", basis.name().replace('_', '-'));
    put.accept("training", training);
    put.accept("modes", tolerance == null ? modes : "auto");
    put.accept("tolerance", tolerance);
    if (!bounds.isEmpty()) {
      words.put(
          "max-error",
          bounds.entrySet().stream()
              .map(bound -> bound.getKey() + "=" + bound.getValue())
              .collect(Collectors.joining(",")));
    }
    put.accept("dynamics", dynamics);
    put.accept("holdout", holdout);
    put.accept("steps", steps);
    put.accept("budget", budget == null ? null : budget.toMillis() / 1e3 + "s");
    put.accept("seed", seed);
    return words;
  }
}

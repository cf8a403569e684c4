package org.onlydense.rom;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.onlydense.rom.data.Body;
import org.onlydense.rom.data.Dataset;
import org.onlydense.rom.data.DesignPoint;
import org.onlydense.rom.data.Field;
import org.onlydense.rom.data.Progress;
import org.onlydense.rom.forecast.Backtest;
import org.onlydense.rom.forecast.History;
import org.onlydense.rom.forecast.bodies.Partitioner;
import org.onlydense.rom.math.Vectors;
import org.onlydense.rom.measure.MeasureOptions;
import org.onlydense.rom.measure.MeasuredRuns;
import org.onlydense.rom.snapshots.ErrorTally;

/** A reduced-order model: all that is needed to reconstruct and forecast without the run. */
public final class Model {
  final ModelFile parts;
  private final Reduction reduction;
  private final NewRuns others;
  private @Nullable Decoder decoder;

  Model(ModelFile parts) {
    this.parts = parts;
    reduction = parts.reduction();
    others = NewRuns.of(reduction, parts.study());
  }

  /** Returns this model with the time and the warnings of a larger job in its report. */
  public Model reported(Duration time, List<String> warnings) {
    FitReport own = report();
    var whole =
        new FitReport(own.settings(), own.device(), time.toNanos() / 1e9, own.fields(), warnings);
    return new Model(parts.with(whole, parts.study(), parts.measured()));
  }

  /**
   * Learns a model. The runs are read once, in order, into memory or a scratch file, unless they
   * are {@link Run.Rereadable}. Several runs with parameters give a study.
   *
   * @throws DataException if the data or the options cannot give one
   */
  public static Model fit(Dataset data, FitOptions options, Progress progress) {
    if (!data.parameters().isEmpty() && data.runs().size() > 1) {
      return new Model(
          new StudyFitter(data.fields(), data.parameters(), options, progress).fit(data));
    }
    ModelFile fitted =
        new ModelFitter(data, options, options.settings(), progress).fit(store -> {});
    return new Model(fitted.with(fitted.report(), null, options.measured.apply(0).orElse(null)));
  }

  /**
   * Opens a {@code .odm} file.
   *
   * @throws DataException if it is missing, damaged or of a newer format
   */
  public static Model read(Path file) {
    return new Model(ModelFile.read(file));
  }

  /**
   * Writes a {@code .odm} file. An earlier one stays whole until the new one is complete. Runs that
   * are named by their paths get {@linkplain PathNames short names}.
   */
  public void write(Path file) throws IOException {
    parts.write(file);
  }

  /** Returns the fitted particles. */
  public Body body() {
    return reduction.body;
  }

  public List<Field> fields() {
    return reduction.fields;
  }

  /** Returns the names of a study's parameters. */
  public List<String> parameters() {
    return reduction.parameters;
  }

  /** Returns the design of each run. */
  public List<DesignPoint> designs() {
    return reduction.designs();
  }

  public List<FittedRun> runs() {
    return reduction.runs;
  }

  public FitReport report() {
    return parts.report();
  }

  /** Tells whether any field has an error bound. */
  public boolean isBounded() {
    return reduction.corrections != null;
  }

  /** Names the dynamics of the motion and then of the other fields, where there are any. */
  public List<String> dynamics() {
    return reduction.forecaster.method().names();
  }

  /** Tells whether a forecast that reports no impact has looked for one. */
  public boolean looksForImpacts() {
    return reduction.forecaster.method().followsParticles()
        && body().size() <= Partitioner.MOST_PARTICLES;
  }

  /**
   * Returns how forecasts did on unseen frames or, in a study, on unseen runs, unless there were
   * too few for a test.
   */
  public Optional<Backtest> backtest() {
    return Optional.ofNullable(parts.study())
        .map(study -> study.scores().backtest())
        .or(reduction.forecaster::backtest);
  }

  /** Says why there is no backtest, if there is none. */
  public Optional<String> whyUntested() {
    return backtest().isPresent() ? Optional.empty() : reduction.forecaster.whyUntested();
  }

  /** Returns the simulations' own quantities, if the fit was given any. */
  public Optional<MeasuredRuns> measured() {
    return Optional.ofNullable(parts.measured());
  }

  /** Returns the options with which those were measured, or the defaults. */
  public MeasureOptions measureOptions() {
    return measured().map(MeasuredRuns::options).orElse(MeasureOptions.DEFAULT);
  }

  /** Returns the model at the fitted particles. The first call evaluates the basis. */
  public synchronized Decoder decoder() {
    if (decoder == null) {
      decoder = new Decoder(reduction, others, body(), reduction.modes());
    }
    return decoder;
  }

  /**
   * Returns the model at any points in the reference configuration.
   *
   * @throws DataException for a POD basis
   */
  public Decoder decoder(Body points) {
    if (Arrays.equals(points.positions(), body().positions())) {
      return decoder();
    }
    Body labelled = body().relabel(points);
    return new Decoder(reduction, others, labelled, reduction.evaluate(labelled));
  }

  /**
   * Returns every field of a fitted frame at the fitted particles. With error bounds this includes
   * the corrections.
   */
  public List<float[]> frame(int run, int frame) {
    return decoder().at(run, runs().get(run).history().times()[frame]);
  }

  /** Returns an empty tally of errors for each field. */
  List<ErrorTally> tallies() {
    return IntStream.range(0, fields().size())
        .mapToObj(
            f ->
                new ErrorTally(
                    fields().get(f).components(),
                    Arrays.stream(runs().get(0).history().coefficients())
                        .mapToDouble(frame -> Vectors.norm(frame[f]))
                        .max()
                        .orElseThrow()))
        .toList();
  }

  List<History> histories() {
    return reduction.histories();
  }

  /** Tells whether an input names a model's file, and not a run. */
  public static boolean isNamed(String input) {
    return input.toLowerCase(Locale.ROOT).endsWith(".odm");
  }
}

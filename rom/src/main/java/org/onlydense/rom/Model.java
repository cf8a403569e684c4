package org.onlydense.rom;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.onlydense.rom.archive.Section;
import org.onlydense.rom.basis.Basis;
import org.onlydense.rom.bound.Corrections;
import org.onlydense.rom.data.Body;
import org.onlydense.rom.data.Dataset;
import org.onlydense.rom.data.DesignPoint;
import org.onlydense.rom.data.Field;
import org.onlydense.rom.data.Fields;
import org.onlydense.rom.data.Progress;
import org.onlydense.rom.forecast.Anchor;
import org.onlydense.rom.forecast.Backtest;
import org.onlydense.rom.forecast.Forecaster;
import org.onlydense.rom.forecast.History;
import org.onlydense.rom.math.ModeMatrix;
import org.onlydense.rom.math.Vectors;
import org.onlydense.rom.snapshots.ErrorTally;

/** A reduced-order model: all that is needed to reconstruct and forecast without the run. */
public final class Model {
  final Body body;
  final List<Field> fields;
  final List<String> parameters;
  final List<FittedRun> runs;
  final Forecaster forecaster;
  final Section storedAnchor;
  final Anchor anchor;
  final FitReport report;

  /** One for each group of fields that share a basis. */
  final List<Basis> bases;

  /** What keeps the fitted frames within their error bounds, if there are any. */
  final @Nullable Corrections corrections;

  /** What predicts other designs, for a study with parameters. */
  final @Nullable Section storedStudy;

  private final Section attachments;

  /** The values of the bases at the fitted particles, if the fit has them already; else empty. */
  private final List<ModeMatrix> evaluated;

  // Both are costly, and so are made when they are first asked for.
  private @Nullable Decoder decoder;
  private @Nullable Study study;

  Model(
      Body body,
      List<Field> fields,
      List<String> parameters,
      List<Basis> bases,
      List<ModeMatrix> evaluated,
      List<FittedRun> runs,
      Forecaster forecaster,
      Section storedAnchor,
      FitReport report,
      @Nullable Corrections corrections,
      @Nullable Section storedStudy,
      Section attachments) {
    this.body = body;
    this.fields = fields;
    this.parameters = parameters;
    this.bases = bases;
    this.evaluated = evaluated;
    this.runs = runs;
    this.forecaster = forecaster;
    this.storedAnchor = storedAnchor;
    // A fresh model uses the rounded values too, so it forecasts exactly as its file will.
    this.anchor = Anchor.read(storedAnchor, fields, body.size());
    this.report = report;
    this.corrections = corrections;
    this.storedStudy = storedStudy;
    this.attachments = attachments;
  }

  /** Returns this model as that of a study, with the report of the whole fit. */
  Model withStudy(@Nullable Section stored, FitReport whole) {
    return new Model(
        body,
        fields,
        parameters,
        bases,
        evaluated,
        runs,
        forecaster,
        storedAnchor,
        whole,
        corrections,
        stored,
        attachments);
  }

  /** Returns this model with the time of a larger job, such as a command, in its report. */
  public Model timed(Duration time) {
    return withStudy(
        storedStudy,
        new FitReport(
            report.settings(),
            report.device(),
            time.toNanos() / 1e9,
            report.fields(),
            report.warnings()));
  }

  synchronized Optional<Study> study() {
    if (study == null && storedStudy != null) {
      study = Study.read(this, storedStudy);
    }
    return Optional.ofNullable(study);
  }

  /**
   * Learns a model. The runs are read once, in order, into memory or a scratch file, unless they
   * are {@link Run.Rereadable}. Several runs with parameters give a {@link Study}.
   *
   * @throws DataException if the data or the options cannot give one
   */
  public static Model fit(Dataset data, FitOptions options, Progress progress) {
    return data.parameters().isEmpty() || data.runs().size() == 1
        ? new ModelFitter(data, options, options.settings(), progress).fit(store -> {})
        : Study.fit(data, options, progress);
  }

  /**
   * Opens a {@code .odm} file.
   *
   * @throws DataException if it is missing, damaged or of a newer format
   */
  public static Model read(Path file) {
    return ModelFile.read(file);
  }

  /**
   * Writes a {@code .odm} file. An earlier one stays whole until the new one is complete. Runs that
   * are named by their paths get {@linkplain PathNames short names}.
   */
  public void write(Path file) throws IOException {
    ModelFile.write(this, file);
  }

  /** Returns the fitted particles. */
  public Body body() {
    return body;
  }

  public List<Field> fields() {
    return fields;
  }

  /** Returns the names of a study's parameters. */
  public List<String> parameters() {
    return parameters;
  }

  /** Returns the design of each run. */
  public List<DesignPoint> designs() {
    return runs.stream()
        .map(run -> DesignPoint.of(parameters, run.history().parameters()))
        .toList();
  }

  public List<FittedRun> runs() {
    return runs;
  }

  public FitReport report() {
    return report;
  }

  /** Tells whether any field has an error bound. */
  public boolean isBounded() {
    return corrections != null;
  }

  /** Names the dynamics of the motion and then of the other fields, where there are any. */
  public List<String> dynamics() {
    return forecaster.method().names();
  }

  /**
   * Returns how forecasts did on unseen frames or, in a study, on unseen runs, unless there were
   * too few for a test.
   */
  public Optional<Backtest> backtest() {
    return study().flatMap(Study::backtest).or(forecaster::backtest);
  }

  /** Returns a place for the caller's own data, such as ids, which is saved with the model. */
  public Section attachments() {
    return attachments;
  }

  /** Returns the model at the fitted particles. The first call evaluates the basis. */
  public synchronized Decoder decoder() {
    if (decoder == null) {
      decoder = evaluated.isEmpty() ? evaluate(body) : new Decoder(this, body, evaluated);
    }
    return decoder;
  }

  /**
   * Returns the model at any points in the reference configuration.
   *
   * @throws DataException for a POD basis
   */
  public Decoder decoder(Body points) {
    return Arrays.equals(points.positions(), body.positions())
        ? decoder()
        : evaluate(body.relabel(points));
  }

  /**
   * Returns every field of a fitted frame at the fitted particles. With error bounds this includes
   * the corrections, which decode without those of other frames; a {@link Decoder} knows only the
   * basis.
   */
  public List<float[]> frame(int run, int frame) {
    double[][] coefficients = runs.get(run).history().coefficients()[frame];
    Decoder own = decoder();
    if (corrections == null) {
      return own.decode(coefficients);
    }
    int before = runs.stream().limit(run).mapToInt(earlier -> earlier.history().size()).sum();
    return corrections.decode(
        before + frame,
        IntStream.range(0, fields.size()).mapToObj(own::modes).toList(),
        coefficients);
  }

  private Decoder evaluate(Body points) {
    return new Decoder(
        this,
        points,
        Fields.of(fields).byField(bases.stream().map(basis -> basis.evaluate(points)).toList()));
  }

  /** Returns an empty tally of errors for each field. */
  List<ErrorTally> tallies() {
    return IntStream.range(0, fields.size())
        .mapToObj(
            f ->
                new ErrorTally(
                    fields.get(f).components(),
                    Arrays.stream(runs.get(0).history().coefficients())
                        .mapToDouble(frame -> Vectors.norm(frame[f]))
                        .max()
                        .orElseThrow()))
        .toList();
  }

  List<History> histories() {
    return runs.stream().map(FittedRun::history).toList();
  }
}

package org.onlydense.rom;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.onlydense.rom.archive.Section;
import org.onlydense.rom.data.Body;
import org.onlydense.rom.data.DataException;
import org.onlydense.rom.data.Dataset;
import org.onlydense.rom.data.DesignPoint;
import org.onlydense.rom.data.Field;
import org.onlydense.rom.data.Fields;
import org.onlydense.rom.data.Progress;
import org.onlydense.rom.data.Run;
import org.onlydense.rom.data.ShapedRun;
import org.onlydense.rom.data.Snapshot;
import org.onlydense.rom.forecast.Backtest;
import org.onlydense.rom.forecast.History;
import org.onlydense.rom.metrics.CloudErrors;
import org.onlydense.rom.morph.Morph;
import org.onlydense.rom.regression.GaussianProcess;
import org.onlydense.rom.study.BlendPredictor;
import org.onlydense.rom.study.CommonShape;
import org.onlydense.rom.study.Correction;
import org.onlydense.rom.study.ErrorField;
import org.onlydense.rom.study.ParameterEstimator;
import org.onlydense.rom.study.Placement;
import org.onlydense.rom.study.StudyRuns;

/**
 * What a model of runs with parameters knows about designs that were never simulated.
 *
 * <pre>
 * runs → morph onto a common shape → basis → regression on the parameters → another design
 * </pre>
 *
 * <p>The model's body, basis and runs are those of the common shape. If all runs have the same
 * particles, these are the common shape and there is no morph.
 */
public final class Study {
  /** First frames within this share of a frame interval are at one time. */
  private static final double SAME_START = 0.01;

  final Model model;
  final @Nullable CommonShape shape;
  final StudyRuns runs;
  final BlendPredictor predictor;
  final Correction correction;
  final ErrorField errors;
  private final Section stored;

  private Study(Model model, Section stored) {
    this.model = model;
    this.stored = stored;
    runs = runs(model, stored);
    Section.require(model.runs.size() >= 2 && !model.parameters.isEmpty(), "list of runs");
    shape =
        stored.has("shape")
            ? CommonShape.read(stored.section("shape"), model.body(), runs.designs())
            : null;
    predictor = BlendPredictor.read(stored.section("blends"), runs);
    correction =
        stored.has("correction")
            ? Correction.read(stored.section("correction"), runs)
            : Correction.NONE;
    errors = ErrorField.read(stored.section("uncertainty"), model.body());
  }

  /**
   * Returns the study in a model, unless that has no parameters or is of format 1.
   *
   * @throws DataException if the model is damaged
   */
  public static Optional<Study> of(Model model) {
    return model.study();
  }

  static Study read(Model model, Section stored) {
    try {
      return new Study(model, stored);
    } catch (DataException | IndexOutOfBoundsException | ArithmeticException e) {
      throw new DataException("the model's study is damaged: " + e.getMessage(), e);
    }
  }

  /** Learns a study of runs that have the same particles. */
  public static Model fit(Dataset data, FitOptions options, Progress progress) {
    return new StudyFitter(data.fields(), data.parameters(), options, progress).fit(data);
  }

  /**
   * Learns a study of runs that each have their own particles.
   *
   * @param parts what messages call each label of the bodies
   */
  public static Model fit(
      List<Field> fields,
      List<String> parameters,
      List<String> parts,
      List<ShapedRun> runs,
      FitOptions options,
      Progress progress) {
    return new StudyFitter(fields, parameters, options, progress).fit(runs, parts);
  }

  /**
   * Returns the time at which every predicted design starts: that of the runs' first frames if they
   * share one, and else 0. A fitted run keeps its own clock.
   */
  public static double start(Model model) {
    return sharesClock(model) ? model.histories().get(0).times()[0] : 0;
  }

  static boolean sharesClock(Model model) {
    History first = model.histories().get(0);
    return model.histories().stream()
        .allMatch(
            run -> Math.abs(run.times()[0] - first.times()[0]) <= SAME_START * first.interval());
  }

  static StudyRuns runs(Model model, Section stored) {
    var cutShort = new BitSet();
    for (int run : stored.has("cutShort") ? stored.get("cutShort", int[].class) : new int[0]) {
      Section.require(run >= 0 && run < model.runs.size(), "list of runs that are cut short");
      cutShort.set(run);
    }
    return new StudyRuns(
        model.body,
        model.fields,
        model.designs(),
        model.histories(),
        f -> model.decoder().modes(f),
        (r, elapsed) -> model.runs.get(r).absentAfter(elapsed),
        cutShort);
  }

  /**
   * Returns the runs that count only until their last frame, as {@link FitOptions#cutShort} named
   * them.
   */
  public BitSet cutShort() {
    return (BitSet) runs.cutShort().clone();
  }

  /**
   * Returns the cross-validation by horizon. Format 2 has none: its dynamics roll designs out, and
   * have their own.
   */
  Optional<Backtest> backtest() {
    return stored.has("backtest")
        ? Optional.of(stored.get("backtest", Backtest.class))
        : Optional.empty();
  }

  /** Tells whether the runs have different particles, which were morphed onto a common shape. */
  public boolean isMorphed() {
    return shape != null;
  }

  /** Returns the index of the run whose particles the common shape has. */
  public int commonRun() {
    return stored.has("commonRun") ? stored.integer("commonRun") : 0;
  }

  /** Returns which of that run's particles those are: all, unless it is very large. */
  public int[] commonPoints() {
    return stored.has("commonPoints")
        ? stored.array("commonPoints", int[].class)
        : IntStream.range(0, model.body().size()).toArray();
  }

  /**
   * Returns the regression behind the first field of the part that is predicted worst. It holds no
   * outputs; its unit variance tells where among the designs the model is least sure.
   */
  public GaussianProcess regression() {
    return predictor.process(stored.integer("leastSurePart"));
  }

  /** Returns how each run was predicted from the others, and what was chosen by that. */
  public StudyReport report() {
    return StudyReport.read(stored.section("report"), model);
  }

  /**
   * Returns the errors of each run's last frame, as the others predict it. There are none without a
   * velocity, or before format 4.
   */
  public List<CloudErrors> cloudErrors() {
    List<CloudErrors> found =
        stored.has("clouds") ? List.of(stored.get("clouds", CloudErrors[].class)) : List.of();
    Section.require(found.isEmpty() || found.size() == model.runs.size(), "list of cloud errors");
    return found;
  }

  /**
   * Tells whether a part's predicted particles are moved to the distribution that the runs give.
   */
  public boolean isCorrected(int part) {
    return correction.corrects(part);
  }

  /**
   * Predicts a design.
   *
   * @param at its own particles, with the labels of the model's parts; or null to predict its shape
   *     and its masses too
   */
  public Design predict(DesignPoint design, @Nullable Body at) {
    Body common = model.body();
    if (shape == null) {
      return onCommonShape(design, at == null ? common : at);
    }
    Morph morph = shape.ofDesign(checked(design));
    return predicted(
        design,
        at == null
            ? Placement.of(shape, morph, process -> process.mean(design.coordinates()))
            : Placement.of(common, at, new Morph(shape.outlines(at), morph.warps())));
  }

  /** As {@link #predict(DesignPoint, Body)}, for values in the order of the model's parameters. */
  public Design predict(double[] parameters, @Nullable Body at) {
    return predict(DesignPoint.of(model.parameters, parameters), at);
  }

  /** Predicts a design at points of the common shape, with no morph. */
  Design onCommonShape(DesignPoint design, Body points) {
    return predicted(
        checked(design),
        points.equals(model.body) ? Placement.of(points) : Placement.of(model.body, points, null));
  }

  private DesignPoint checked(DesignPoint design) {
    if (!design.names().equals(model.parameters)) {
      throw new DataException("the model takes the parameters " + model.parameters);
    }
    return design;
  }

  private Design predicted(DesignPoint design, Placement placement) {
    double[] own = model.runs.get(runs.nearest(design, -1)).history().times();
    double lead = own[0] - start(model);
    return Design.predicted(
        this, placement, design, Arrays.stream(own).map(t -> t - lead).toArray(), null);
  }

  /** Returns a fitted run in its own shape, on the common particles. */
  public Design run(int run) {
    return Design.fitted(
        this,
        shape == null
            ? Placement.of(model.body())
            : Placement.of(shape, shape.ofRun(run), process -> process.outputs(run)),
        run);
  }

  /** Returns the reference shape that parameters predict. */
  public Body shape(double[] parameters) {
    return shape == null
        ? model.body()
        : shape.particles(
            shape.ofDesign(DesignPoint.of(model.parameters, parameters)),
            process -> process.mean(parameters));
  }

  /**
   * Estimates the parameters of a run from its shape and from the frames that it has so far.
   *
   * @param at its particles, with the labels of the model's parts
   */
  public double[] estimate(Body at, Run observed) {
    return estimate(shape, at, observed).coordinates();
  }

  DesignPoint estimate(@Nullable CommonShape morph, Body at, Run observed) {
    double late = begins(observed) ? 0 : Math.max(0, observed.times()[0] - start(model));
    return ParameterEstimator.estimate(predictor, runs, morph, at, observed, late);
  }

  /**
   * Tells whether a run's first frame is its start, whatever its clock says. A run of its own shape
   * begins in that shape. Others may be caught later, which only their clock or their shape can
   * show.
   */
  boolean begins(Run observed) {
    if (shape != null || sharesClock(model)) {
      return shape != null;
    }
    Snapshot first = observed.frames().apply(0);
    double jitter = 0.25 * model.body().spacing();
    return Fields.of(model.fields()).displacement().stream()
        .allMatch(
            f -> {
              float[] moved = first.values().get(f);
              return IntStream.range(0, moved.length)
                  .allMatch(i -> first.absent().get(i / 3) || Math.abs(moved[i]) <= jitter);
            });
  }

  /** Returns the time from which fewer runs go on than a regression needs. */
  double reach() {
    double[] durations =
        IntStream.range(0, model.runs.size())
            .filter(r -> !runs.cutShort().get(r))
            .mapToDouble(r -> model.histories().get(r).duration())
            .sorted()
            .toArray();
    return durations[Math.max(0, durations.length - 1 - model.parameters.size())];
  }
}

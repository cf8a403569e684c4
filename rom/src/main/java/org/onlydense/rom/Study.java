package org.onlydense.rom;

import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.onlydense.rom.data.Body;
import org.onlydense.rom.data.DataException;
import org.onlydense.rom.data.Dataset;
import org.onlydense.rom.data.DesignPoint;
import org.onlydense.rom.data.Field;
import org.onlydense.rom.data.Progress;
import org.onlydense.rom.data.Run;
import org.onlydense.rom.data.ShapedRun;
import org.onlydense.rom.metrics.CloudErrors;
import org.onlydense.rom.morph.Morph;
import org.onlydense.rom.quantity.StudyQuantities;
import org.onlydense.rom.regression.GaussianProcess;
import org.onlydense.rom.study.CommonShape;
import org.onlydense.rom.study.Placement;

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
  private final DesignPredictor predictor;
  private final Reduction model;

  private Study(DesignPredictor predictor) {
    this.predictor = predictor;
    model = predictor.reduction();
  }

  /** Returns the study in a model, unless that has no parameters or is of format 1. */
  public static Optional<Study> of(Model model) {
    return Optional.ofNullable(model.parts.study()).map(Study::new);
  }

  /** Learns a study of runs that have the same particles. */
  public static Model fit(Dataset data, FitOptions options, Progress progress) {
    return new Model(
        new StudyFitter(data.fields(), data.parameters(), options, progress).fit(data));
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
    return new Model(new StudyFitter(fields, parameters, options, progress).fit(runs, parts));
  }

  /** Refuses runs that cannot make a study. */
  public static void requireRuns(List<Run> runs, BitSet cutShort) {
    StudyFitter.requireRuns(runs, cutShort);
  }

  /**
   * Returns the time at which designs start, given each run's times: theirs if they share it, and
   * else 0.
   */
  public static double start(List<double[]> times) {
    return Reduction.start(times);
  }

  /** Returns the runs' measured quantities at their ends, if the fit was given them. */
  public Optional<StudyQuantities> quantities() {
    return Optional.ofNullable(predictor.quantities());
  }

  /**
   * Returns the runs that count only until their last frame, as {@link FitOptions#cutShort} named
   * them.
   */
  public BitSet cutShort() {
    return (BitSet) predictor.runs().cutShort().clone();
  }

  /** Tells whether the runs have different particles, which were morphed onto a common shape. */
  public boolean isMorphed() {
    return predictor.common() != null;
  }

  /** Returns the index of the run whose particles the common shape has. */
  public int commonRun() {
    return Optional.ofNullable(predictor.common()).map(DesignPredictor.Common::run).orElse(0);
  }

  /** Returns which of that run's particles those are: all, unless it is very large. */
  public int[] commonPoints() {
    return Optional.ofNullable(predictor.common())
        .map(DesignPredictor.Common::points)
        .filter(points -> points.length > 0)
        .orElseGet(() -> IntStream.range(0, model.body.size()).toArray());
  }

  /**
   * Returns the regression behind the first field of the part that is predicted worst. It holds no
   * outputs; its unit variance tells where among the designs the model is least sure.
   */
  public GaussianProcess regression() {
    return predictor.blends().process(predictor.scores().leastSurePart());
  }

  /** Returns how each run was predicted from the others, and what was chosen by that. */
  public StudyReport report() {
    return predictor.scores().report();
  }

  /**
   * Returns the errors of each run's last frame, as the others predict it. There are none without a
   * velocity, or before format 4.
   */
  public List<CloudErrors> cloudErrors() {
    return predictor.scores().clouds();
  }

  /**
   * Tells whether a part's predicted particles are moved to the distribution that the runs give.
   */
  public boolean isCorrected(int part) {
    return predictor.correction().corrects(part);
  }

  /**
   * Predicts a design, from the runs on its side of any limit.
   *
   * @param at its own particles, with the labels of the model's parts; or null to predict its shape
   *     and its masses too
   */
  public Design predict(DesignPoint design, @Nullable Body at) {
    if (!design.names().equals(model.parameters)) {
      throw new DataException("the model takes the parameters " + model.parameters);
    }
    CommonShape shape = predictor.shape();
    if (shape == null) {
      return Design.onCommonShape(predictor, design, at == null ? model.body : at);
    }
    Morph morph = shape.ofDesign(design);
    return Design.predicted(
        predictor,
        at == null
            ? Placement.of(shape, morph, process -> process.mean(design.coordinates()))
            : Placement.of(model.body, at, new Morph(shape.outlines(at), morph.warps())),
        design);
  }

  /** Returns a fitted run in its own shape, on the common particles. */
  public Design run(int run) {
    CommonShape shape = predictor.shape();
    return Design.fitted(
        predictor,
        shape == null
            ? Placement.of(model.body)
            : Placement.of(shape, shape.ofRun(run), process -> process.outputs(run)),
        run);
  }

  /** Returns the reference shape that parameters predict. */
  public Body shape(double[] parameters) {
    return predictor.body(model.design(parameters));
  }

  /**
   * Estimates the parameters of a run from its shape and from the frames that it has so far.
   *
   * @param at its particles, with the labels of the model's parts
   */
  public double[] estimate(Body at, Run observed) {
    return predictor.estimate(predictor.shape(), at, observed).coordinates();
  }
}

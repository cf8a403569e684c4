package org.onlydense.rom.study;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.onlydense.rom.data.Body;
import org.onlydense.rom.data.Field;
import org.onlydense.rom.data.Progress;
import org.onlydense.rom.data.Snapshot;
import org.onlydense.rom.forecast.Backtest;
import org.onlydense.rom.forecast.Ballistic;
import org.onlydense.rom.forecast.ErrorCurves;
import org.onlydense.rom.math.Least;
import org.onlydense.rom.math.Loops;
import org.onlydense.rom.math.ModeMatrix;
import org.onlydense.rom.math.Vectors;
import org.onlydense.rom.metrics.CloudErrors;
import org.onlydense.rom.morph.Morph;
import org.onlydense.rom.morph.Stencil;
import org.onlydense.rom.quantity.StudyQuantities;

/**
 * Leave-one-out cross-validation: predicts each run from the others, at its own particles. The
 * basis, the common shape and the choices of scaling have seen every run; the weights, amplitudes,
 * warps and sides of a limit have not.
 */
public final class CrossValidation {
  /**
   * One run's test.
   *
   * @param errors for each field, the norm of its error over its own norm
   * @param nearest the same for the first field of the nearest other run, morphed
   * @param places where the sample's particles are in the common shape
   * @param residuals the errors of the first field in each of the sample's frames
   * @param cloud of the last frame; null without a velocity
   */
  record Trial(
      RunSample sample,
      Prediction prediction,
      double[] errors,
      double nearest,
      Body places,
      List<float[]> residuals,
      ErrorCurves curves,
      @Nullable CloudErrors cloud) {}

  /** A part is corrected unless that raises its left-out error by more than this factor. */
  private static final double TOLERATED = 1.1;

  /** That is tested in every so many of a sample's frames. */
  private static final int STRIDE = 3;

  private final StudyRuns runs;
  private final @Nullable CommonShape shape;
  private final List<Trial> trials = new ArrayList<>();

  private final Correction correction;

  private CrossValidation(StudyRuns runs, @Nullable CommonShape shape, Correction correction) {
    this.correction = correction;
    this.runs = runs;
    this.shape = shape;
  }

  /** The shape is null if all runs have the same particles. */
  public static CrossValidation of(
      BlendPredictor predictor,
      Correction whole,
      @Nullable StudyQuantities quantities,
      @Nullable CommonShape shape,
      List<RunSample> samples,
      Progress progress) {
    StudyRuns runs = predictor.runs();
    List<LeftOutRun> left =
        IntStream.range(0, samples.size())
            .mapToObj(
                r ->
                    new LeftOutRun(
                        predictor,
                        Target.of(quantities, runs.designs().get(r), r),
                        shape,
                        samples.get(r)))
            .toList();
    var test = new CrossValidation(runs, shape, choose(whole, left));
    for (int r = 0; r < samples.size(); r++) {
      test.trials.add(test.trial(left.get(r), whole, r));
      progress.update("Leaving runs out", (r + 1.0) / samples.size());
    }
    return test;
  }

  /**
   * Where runs do not scatter, the blend is already right, and a correction only adds its own
   * error.
   */
  private static Correction choose(Correction whole, List<LeftOutRun> left) {
    double[][][] losses = new double[2][whole.fields().length][whole.groups()];
    for (LeftOutRun run : left) {
      BiConsumer<Snapshot, Integer> corrector = run.corrector(whole, whole);
      double[][][] squares = new double[2][whole.fields().length][whole.groups()];
      for (int j = run.sample.frames().size() - 1; j > 0 && whole.groups() > 0; j -= STRIDE) {
        Snapshot guess = run.blend(j);
        addSquares(squares[0], whole.fields(), run.sample, j, guess);
        corrector.accept(guess, j);
        addSquares(squares[1], whole.fields(), run.sample, j, guess);
      }
      for (int k = 0; k < 2 * whole.fields().length; k++) {
        Loops.add(
            losses[k % 2][k / 2],
            1,
            Arrays.stream(squares[k % 2][k / 2]).map(Math::sqrt).toArray());
      }
    }
    return whole.keeping((f, g) -> losses[1][f][g] < TOLERATED * losses[0][f][g]);
  }

  private static void addSquares(
      double[][] sums, int[] fields, RunSample sample, int frame, Snapshot guess) {
    Snapshot truth = sample.frames().get(frame);
    for (int f = 0; f < fields.length; f++) {
      double[] byPart =
          sample.squares(
              Vectors.plus(guess.values().get(fields[f]), -1, truth.values().get(fields[f])),
              truth.absent());
      for (int part = 0; part < byPart.length; part++) {
        sums[f][sums[f].length == 1 ? 0 : part] += byPart[part];
      }
    }
  }

  /** Returns the correction of the parts that it suits, which is what was tested. */
  public Correction correction() {
    return correction;
  }

  /** Returns the errors of each run's last frame as a cloud; none without a velocity. */
  public List<CloudErrors> clouds() {
    return trials.stream().flatMap(trial -> Stream.ofNullable(trial.cloud)).toList();
  }

  private Trial trial(LeftOutRun left, Correction whole, int run) {
    List<Field> fields = runs.fields();
    RunSample sample = left.sample;
    List<Snapshot> guesses =
        IntStream.range(0, sample.frames().size()).mapToObj(left::blend).toList();
    BiConsumer<Snapshot, Integer> corrector = left.corrector(correction, whole);
    IntStream.range(0, guesses.size()).forEach(j -> corrector.accept(guesses.get(j), j));
    IntFunction<List<float[]>> misses =
        f -> sample.misses(f, time -> guesses.get(sample.frameAt(time)).values().get(f));
    List<float[]> residuals = misses.apply(0);
    double[] errors =
        IntStream.range(0, fields.size())
            .mapToDouble(f -> sample.relativeError(f, f == 0 ? residuals : misses.apply(f)))
            .toArray();
    int last = guesses.size() - 1;
    CloudErrors cloud =
        whole.fields().length < 2
            ? null
            : CloudScorer.of(
                left.weighted, whole.fields(), sample.frames().get(last), guesses.get(last));
    int other = runs.nearest(runs.designs().get(run), run);
    float[] start = sample.frames().get(0).values().get(0);
    float[] velocity =
        Ballistic.velocity(fields, runs.histories(), sample.elapsed(), 0, sample.frames()::get);
    // A backtest's horizons start after the first frame.
    UnaryOperator<double[]> later = all -> Arrays.copyOfRange(all, 1, all.length);
    var curves =
        new ErrorCurves(
            later.apply(sample.elapsed()),
            later.apply(sample.meanSquares(residuals)),
            later.apply(sample.meanSquares(standIn(run, sample, run))),
            later.apply(
                sample.meanSquares(sample.misses(0, time -> Vectors.plus(start, time, velocity)))),
            later.apply(sample.meanSquares(sample.misses(0, time -> start))));
    double nearest = sample.relativeError(0, standIn(other, sample, run));
    return new Trial(
        sample, left.prediction, errors, nearest, left.places, residuals, curves, cloud);
  }

  /**
   * Returns the errors of the first field if a fitted run, morphed, is taken for the sampled one.
   */
  private List<float[]> standIn(int fitted, RunSample sample, int run) {
    // The sampled run's own warp is not used, since that would be a regression already.
    Stencil stencil =
        shape == null
            ? Stencil.picking(sample.points())
            : Stencil.of(
                runs.common(),
                shape
                    .ofRun(fitted)
                    .warp(Morph.of(shape.ofRun(run).outlines()).toCommon(sample.body())));
    ModeMatrix modes = runs.modes().apply(0);
    Curve curve = runs.curve(fitted, 0);
    return sample.misses(
        0, time -> stencil.apply(modes.decode(curve.at(time)), modes.components()));
  }

  /** Sums the test up by the time since the first frame. */
  public Backtest backtest(List<String> names, List<Backtest.OneStep> oneStep) {
    List<Backtest.LeftOut> leftOut =
        IntStream.range(0, trials.size())
            .mapToObj(r -> new Backtest.LeftOut(names.get(r), errors(r)[0], nearestError(r)))
            .toList();
    return ErrorCurves.mean(wholeTrials().stream().map(Trial::curves).toList())
        .report(
            runs.fields().get(0),
            "blend of runs",
            trials.get(0).sample.body().size(),
            null,
            oneStep,
            leftOut,
            null,
            null);
  }

  /** Returns the trials of the runs that are not cut short. */
  List<Trial> wholeTrials() {
    return IntStream.range(0, trials.size())
        .filter(r -> !runs.cutShort().get(r))
        .mapToObj(trials::get)
        .toList();
  }

  /** Returns, for each field, the norm of a run's error over the norm of the field. */
  public double[] errors(int run) {
    return trials.get(run).errors;
  }

  /** Returns that error for the first field if the nearest other run stands in for the run. */
  public double nearestError(int run) {
    return trials.get(run).nearest;
  }

  /** Returns the part whose first field has the largest sum of squared errors. */
  public int worstPart() {
    double[] sums = new double[trials.get(0).sample.shares().length];
    for (Trial trial : trials) {
      trial.residuals.forEach(miss -> Loops.add(sums, 1, trial.sample.squares(miss, new BitSet())));
    }
    return Least.index(sums.length, part -> -sums[part]);
  }

  /** Returns the error of the first field at the particles of a run's sample, in its last frame. */
  public float[] lastResidual(int run) {
    List<float[]> residuals = trials.get(run).residuals;
    return residuals.get(residuals.size() - 1);
  }
}

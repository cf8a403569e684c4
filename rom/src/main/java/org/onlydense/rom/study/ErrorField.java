package org.onlydense.rom.study;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.onlydense.rom.archive.Quantized;
import org.onlydense.rom.archive.Section;
import org.onlydense.rom.data.Body;
import org.onlydense.rom.math.Loops;
import org.onlydense.rom.math.Quantile;
import org.onlydense.rom.math.Vectors;
import org.onlydense.rom.morph.Points;

/**
 * How large the error of a prediction is likely to be, at each place and time. Its pattern is that
 * of the left-out errors, its size follows the Gaussian process's deviation, and one factor for
 * each part makes it cover nine in ten of them (normalized conformal prediction: Lei and others,
 * 2018).
 */
public final class ErrorField {
  /** Evenly spaced shares of a run's duration at which the pattern is kept. */
  static final int KNOTS = RunSample.FRAMES;

  private static final double COVERAGE = 0.9;

  /**
   * At a fitted design the basis and the morph still err, which this share of a typical variance
   * stands for.
   */
  private static final double VARIANCE_FLOOR = 0.2;

  /** The step to which logarithms of the pattern are rounded: 10%. */
  private static final double LOG_STEP = 0.1;

  private static final int MOST_RATIOS = 200_000;

  private final int[] points;
  private final Body anchors;
  private final double[] floors;
  private final Quantized stored;
  private final float[] logs;

  /** For each part, the covariance of a particle's errors at the knots. */
  private final List<double[][]> covariances;

  private ErrorField(
      Body common, int[] points, double[] floors, Quantized stored, List<double[][]> covariances) {
    this.points = points;
    this.anchors = common.select(points);
    this.floors = floors;
    this.stored = stored;
    this.logs = stored.values();
    this.covariances = covariances;
  }

  public static ErrorField of(Body common, CrossValidation test) {
    List<CrossValidation.Trial> trials = test.wholeTrials();
    int[] points = Points.sample(common, RunSample.pointsPerPart(common));
    Body anchors = common.select(points);
    double[] floors = new double[common.parts()];
    Arrays.setAll(
        floors,
        part ->
            VARIANCE_FLOOR
                * Quantile.of(
                    trials.stream().mapToDouble(t -> t.prediction().variance(part)), 0.5));
    List<double[][]> covariances =
        Stream.generate(() -> new double[KNOTS][KNOTS]).limit(floors.length).toList();
    List<float[]> squares =
        trials.stream().map(trial -> squares(trial, anchors, floors, covariances)).toList();
    double[] sums = new double[points.length * KNOTS];
    squares.forEach(run -> Loops.add(sums, 1, Vectors.toDoubles(run)));
    float[] logs = new float[sums.length];
    for (int part = 0; part < floors.length; part++) {
      int[] members = Points.members(anchors, part);
      double factor = members.length == 0 ? 0 : factor(squares, sums, members);
      for (int i : members) {
        for (int k = i * KNOTS; k < (i + 1) * KNOTS; k++) {
          logs[k] = (float) (0.5 * Math.log(Math.max(1e-60, factor * sums[k] / trials.size())));
        }
      }
    }
    return new ErrorField(common, points, floors, Quantized.of(logs, LOG_STEP), covariances);
  }

  /** Returns a run's squared errors over their predicted scale, by anchor and knot. */
  private static float[] squares(
      CrossValidation.Trial trial, Body anchors, double[] floors, List<double[][]> covariances) {
    RunSample sample = trial.sample();
    float[][] errors = new float[KNOTS][];
    Arrays.setAll(
        errors, k -> sample.between(trial.residuals()::get, sample.duration() * k / (KNOTS - 1)));
    int width = errors[0].length / sample.body().size();
    float[] squares = new float[anchors.size() * KNOTS];
    double[] history = new double[KNOTS];
    for (int i = 0; i < anchors.size(); i++) {
      int part = anchors.label(i);
      int near = trial.places().tree(part).nearest(anchors.positions(), i, 1).points()[0];
      double scale = scale(trial.prediction(), part, floors);
      for (int c = near * width; c < (near + 1) * width; c++) {
        for (int k = 0; k < KNOTS; k++) {
          history[k] = errors[k][c] / scale;
          squares[i * KNOTS + k] += (float) (history[k] * history[k]);
        }
        for (int k = 0; k < KNOTS; k++) {
          Loops.add(covariances.get(part)[k], history[k], history);
        }
      }
    }
    return squares;
  }

  /** Returns the multiple of the other runs' mean square that covers enough of each run's. */
  private static double factor(List<float[]> squares, double[] sums, int[] members) {
    var random = new Random(1);
    double[] ratios = new double[MOST_RATIOS];
    for (int j = 0; j < ratios.length; j++) {
      // The first knot is the first frame, where a displacement has no error.
      int at = members[random.nextInt(members.length)] * KNOTS + 1 + random.nextInt(KNOTS - 1);
      double own = squares.get(random.nextInt(squares.size()))[at];
      ratios[j] = own == 0 ? 0 : own * (squares.size() - 1) / Math.max(1e-6 * own, sums[at] - own);
    }
    return Quantile.of(Arrays.stream(ratios), COVERAGE);
  }

  private static double scale(Prediction prediction, int part, double[] floors) {
    return prediction.amplitude(part) * Math.sqrt(prediction.variance(part) + floors[part]);
  }

  public static ErrorField read(Section section, Body common) {
    int[] points = section.array("points", int[].class);
    double[] floors = section.get("floors", double[].class);
    List<double[][]> covariances = section.list("parts", part -> part.matrix("covariance"));
    Section.require(
        floors.length == common.parts()
            && covariances.size() == floors.length
            && covariances.stream().allMatch(c -> c.length == KNOTS && c[0].length == KNOTS)
            && Arrays.stream(points).allMatch(i -> i >= 0 && i < common.size())
            && Arrays.stream(points).map(common::label).distinct().count()
                == IntStream.range(0, common.size()).map(common::label).distinct().count(),
        "uncertainty");
    return new ErrorField(
        common,
        points,
        floors,
        Quantized.read(section.section("logs"), (long) points.length * KNOTS),
        covariances);
  }

  public void write(Section section) {
    section.putArray("points", points).put("floors", floors);
    stored.write(section.add("logs"));
    covariances.forEach(covariance -> section.append("parts").putMatrix("covariance", covariance));
  }

  /** Returns the anchor of each of some places in the common shape, for {@link #radii}. */
  public int[] anchors(Body places) {
    return IntStream.range(0, places.size())
        .parallel()
        .map(i -> anchors.tree(places.label(i)).nearest(places.positions(), i, 1).points()[0])
        .toArray();
  }

  /** Returns the likely bound on the error at some anchors, after a share of the run's duration. */
  public float[] radii(Prediction prediction, int[] near, double share) {
    double place = Math.min(1, share) * (KNOTS - 1);
    int knot = Math.min(KNOTS - 2, (int) place);
    // Nothing tests a time past the runs. A steady error of acceleration would grow like this.
    double growth = Math.pow(Math.max(1, share), 2);
    double[] scales =
        IntStream.range(0, floors.length)
            .mapToDouble(part -> growth * scale(prediction, part, floors))
            .toArray();
    float[] radii = new float[near.length];
    for (int i = 0; i < radii.length; i++) {
      double before = Math.exp(logs[near[i] * KNOTS + knot]);
      double after = Math.exp(logs[near[i] * KNOTS + knot + 1]);
      radii[i] =
          (float) (scales[anchors.label(near[i])] * (before + (place - knot) * (after - before)));
    }
    return radii;
  }

  /**
   * Returns the covariance of a particle's errors after two shares of the duration, up to a factor.
   */
  double covariance(int part, double first, double second) {
    return Vectors.dot(hat(first), Vectors.combine(hat(second), covariances.get(part)));
  }

  /** Returns the weights of the knots in a straight line through the two nearest. */
  private static double[] hat(double share) {
    double place = Math.max(0, share) * (KNOTS - 1);
    int knot = Math.min(KNOTS - 2, (int) place);
    double[] weights = new double[KNOTS];
    weights[knot] = knot + 1 - place;
    weights[knot + 1] = place - knot;
    return weights;
  }
}

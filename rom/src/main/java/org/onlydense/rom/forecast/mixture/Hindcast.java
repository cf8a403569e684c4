package org.onlydense.rom.forecast.mixture;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.onlydense.rom.data.Field;
import org.onlydense.rom.forecast.Backtest;
import org.onlydense.rom.forecast.Ballistic;
import org.onlydense.rom.forecast.Calibration;
import org.onlydense.rom.forecast.Disagreement;
import org.onlydense.rom.forecast.ErrorCurves;
import org.onlydense.rom.forecast.Frames;
import org.onlydense.rom.math.Quantile;
import org.onlydense.rom.math.Vectors;
import org.onlydense.rom.metrics.Score;

/** The forecast that a fit would have made at an origin, scored on the frames after it. */
final class Hindcast {
  /** Errors are kept as this many quantiles, which gives a coverage to 1%. */
  private static final int QUANTILES = 100;

  /**
   * The errors at one frame. Squares are means over the particles that are present at both ends,
   * and are no fixed walls.
   *
   * @param inBasis the part of the squared error that lies in the span of the modes
   * @param ratios quantiles of a particle's error over its relative disagreement
   */
  record Errors(
      int frame,
      double ahead,
      double square,
      double inBasis,
      double ballistic,
      double frozen,
      double[] ratios) {}

  final ForecastOrigin origin;
  final MixtureDynamics dynamics;
  final List<Errors> errors = new ArrayList<>();

  Hindcast(
      ForecastOrigin origin,
      MixtureDynamics dynamics,
      DoubleFunction<float[]> forecast,
      int[] frames) {
    this.origin = origin;
    this.dynamics = dynamics;
    BacktestSample sample = origin.sample;
    float[] relative = Disagreement.relative(origin.disagreement);
    float[] start = sample.frames().read(origin.last(), 0);
    float[] velocity =
        Ballistic.velocity(
            sample.fields(), origin.pace, origin.times, origin.last(), sample.frames());
    for (int frame : frames) {
      BitSet missing = origin.missing(frame);
      double ahead = origin.ahead(frame);
      float[] truth = sample.frames().read(frame, 0);
      float[] miss = Vectors.clear(Vectors.plus(forecast.apply(ahead), -1, truth), 3, missing);
      float[] lengths = Vectors.lengths(miss, 3);
      // A wall that stays put is foreseen exactly, which would flatter every score.
      int[] present = IntStream.range(0, relative.length).filter(i -> !missing.get(i)).toArray();
      int[] moving =
          IntStream.of(present)
              .filter(i -> origin.partition.group(i) >= 0 || lengths[i] > 0)
              .toArray();
      present = moving.length > 0 ? moving : present;
      if (present.length == 0) {
        continue;
      }
      double[] ratios = Arrays.stream(present).mapToDouble(i -> lengths[i] / relative[i]).toArray();
      Arrays.sort(ratios);
      double[] projected = origin.modes.get(0).inner(miss);
      float[] change = Vectors.select(Vectors.plus(truth, -1, start), 3, present);
      float[] rest = Vectors.plus(change, -ahead, Vectors.select(velocity, 3, present));
      double square = Vectors.dot(miss, miss) / present.length;

      errors.add(
          new Errors(
              frame,
              ahead,
              square,
              Math.min(square, Vectors.dot(projected, projected) * lengths.length / present.length),
              Vectors.dot(rest, rest) / present.length,
              Vectors.dot(change, change) / present.length,
              IntStream.range(0, QUANTILES)
                  .mapToDouble(q -> Quantile.ofSorted(ratios, (q + 0.5) / QUANTILES))
                  .toArray()));
    }
  }

  /** Returns the mean of something over time, as the frames need not be evenly spaced. */
  private double mean(ToDoubleFunction<Errors> value) {
    double sum = 0;
    double before = 0;
    for (Errors at : errors) {
      sum += (at.ahead - before) * value.applyAsDouble(at);
      before = at.ahead;
    }
    return sum / before;
  }

  ErrorCurves curves() {
    Function<ToDoubleFunction<Errors>, double[]> all =
        value -> errors.stream().mapToDouble(value).toArray();
    return new ErrorCurves(
        all.apply(Errors::ahead),
        all.apply(Errors::square),
        all.apply(at -> at.square - at.inBasis),
        all.apply(Errors::ballistic),
        all.apply(Errors::frozen));
  }

  /** Returns the squared error up to a frame, over that of the ballistic guess. */
  double gainUntil(int last) {
    return mean(at -> at.frame <= last ? at.square : 0)
        / (mean(at -> at.frame <= last ? at.ballistic : 0) + Double.MIN_NORMAL);
  }

  /** Returns the largest root mean square error of the particles that are not walls. */
  double worst() {
    return Math.sqrt(errors.stream().mapToDouble(Errors::square).max().orElseThrow());
  }

  /** Returns the share of the errors that lie inside the radii of a calibration. */
  double coverage(Calibration calibration) {
    return mean(
        at -> {
          double radius = calibration.factor(at.ahead, origin.span());
          return Arrays.stream(at.ratios).filter(r -> r <= radius).count() / (double) QUANTILES;
        });
  }

  /**
   * Scores the first step of the forecast from an origin, by field; nothing if no particle is in
   * both frames.
   */
  static List<Backtest.OneStep> firstStep(ForecastOrigin origin, MixtureDynamics dynamics) {
    int frame = origin.last() + 1;
    BitSet missing = origin.missing(frame);
    if (missing.cardinality() == origin.sample.body().size()) {
      return List.of();
    }
    Frames truth = origin.sample.frames();
    MixtureEvolution evolution = origin.evolution(dynamics);
    double time = origin.sample.times()[frame];
    double[][] coefficients = evolution.coefficients(new double[] {time})[0];
    List<Backtest.OneStep> scores = new ArrayList<>();
    for (Field field : origin.sample.fields()) {
      int f = scores.size();
      float[] now = truth.read(frame, f);
      scores.add(
          new Backtest.OneStep(
              field.name(),
              Score.of(now, evolution.values(time, coefficients, f), field.components(), missing),
              Score.of(now, truth.read(origin.last(), f), field.components(), missing)));
    }
    return scores;
  }
}

package org.onlydense.rom.dynamics;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.onlydense.rom.archive.Section;
import org.onlydense.rom.math.Matrices;
import org.onlydense.rom.math.Vectors;

/**
 * Moves at a weighted sum of the last velocity and of the mean velocities over several past
 * windows. The means come from positions, so they see through vibration and through a solver that
 * moves particles with a smoothed velocity; differences between them carry a deceleration.
 *
 * <p>Windows and horizons are fractions of the time elapsed, so weights that were regressed on
 * earlier parts of a run apply at its end.
 *
 * @param weights a row for each horizon; the first is the last velocity alone, so there is no kink
 */
record TrendFilter(double[] horizons, double[][] weights) implements Dynamics {
  private static final double[] WINDOWS = {1 / 32.0, 1 / 16.0, 1 / 8.0, 1 / 4.0, 1 / 2.0};
  private static final double[] ORIGINS = {0.65, 0.7, 0.75};

  /**
   * The ridge pulls towards the mean of the long windows, which is ballistic motion if that holds.
   */
  private static final double[] PRIOR = {0, 0, 0, 1 / 3.0, 1 / 3.0, 1 / 3.0};

  static TrendFilter fit(List<Trajectory> runs, double ridge) {
    double length = runs.get(0).end() - runs.get(0).times()[0];
    double[] horizons =
        DoubleStream.concat(
                DoubleStream.iterate(1 / 48.0, h -> h * length > 0.5, h -> h / 2),
                IntStream.rangeClosed(0, 8).mapToDouble(j -> j / 24.0))
            .sorted()
            .toArray();
    double[][] weights = new double[horizons.length][];
    Arrays.setAll(
        weights,
        j -> j == 0 ? Matrices.identity(PRIOR.length)[0] : regress(runs, horizons[j], ridge));
    return new TrendFilter(horizons, weights);
  }

  static TrendFilter read(Section section) {
    return new TrendFilter(section.array("horizons", double[].class), section.matrix("weights"));
  }

  private static double[] regress(List<Trajectory> runs, double horizon, double ridge) {
    double[][] gram = new double[PRIOR.length][PRIOR.length];
    double[] right = new double[PRIOR.length];
    for (Trajectory run : runs) {
      for (double origin : ORIGINS) {
        double start = run.times()[0];
        Trajectory past =
            run.head(1 + Vectors.floorIndex(run.times(), start + origin * (run.end() - start)));
        double ahead = Math.max(1e-3, horizon * (past.end() - start));
        double[][] features = features(past);
        double[] moved =
            Vectors.plus(position(run, past.end() + ahead), -1, position(run, past.end()));
        double[] miss =
            Vectors.plus(Vectors.times(1 / ahead, moved), -1, Vectors.combine(PRIOR, features));
        // Dividing by the prior's squared error makes all origins count alike.
        double scale =
            Vectors.dot(miss, miss) + 1e-10 * Vectors.dot(features[0], features[0]) + 1e-30;
        for (int i = 0; i < PRIOR.length; i++) {
          right[i] += Vectors.dot(features[i], miss) / scale;
          for (int j = 0; j < PRIOR.length; j++) {
            gram[i][j] += Vectors.dot(features[i], features[j]) / scale;
          }
        }
      }
    }
    double[] change = Matrices.solve(gram, ridge * runs.size() * ORIGINS.length, right);
    return Vectors.plus(PRIOR, 1, change);
  }

  private static double[] position(Trajectory run, double time) {
    double[] state = Vectors.interpolate(run.times(), run.states(), time);
    return Arrays.copyOf(state, state.length / 2);
  }

  private static double[][] features(Trajectory past) {
    double elapsed = past.end() - past.times()[0];
    double[] now = position(past, past.end());
    double[][] features = new double[PRIOR.length][];
    Arrays.fill(features, Arrays.copyOfRange(past.last(), now.length, 2 * now.length));
    for (int j = 0; j < WINDOWS.length && elapsed > 0; j++) {
      double window = Math.min(elapsed, Math.max(1, Math.rint(WINDOWS[j] * elapsed)));
      features[j + 1] =
          Vectors.times(1 / window, Vectors.plus(now, -1, position(past, past.end() - window)));
    }
    return features;
  }

  @Override
  public double[][] rollout(Trajectory past, double[] times) {
    if (past.size() == 1) {
      return new Coasting(Order.SECOND).rollout(past, times);
    }
    double[][] features = features(past);
    double elapsed = past.end() - past.times()[0];
    DoubleFunction<double[]> moved =
        h ->
            Vectors.combine(
                Vectors.times(h, Vectors.interpolate(horizons, weights, h / elapsed)), features);
    double[][] states = new double[times.length][];
    for (int j = 0; j < times.length; j++) {
      double h = Math.max(1e-9, times[j] - past.end());
      // A wide difference smooths the velocity over the corners of the weights.
      double[] velocity =
          Vectors.times(2 / h, Vectors.plus(moved.apply(1.25 * h), -1, moved.apply(0.75 * h)));
      states[j] =
          Vectors.join(Vectors.plus(position(past, past.end()), 1, moved.apply(h)), velocity);
    }
    return states;
  }

  @Override
  public void write(Section section) {
    section.put("kind", "trend").putArray("horizons", horizons).putMatrix("weights", weights);
  }
}

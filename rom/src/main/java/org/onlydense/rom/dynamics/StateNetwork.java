package org.onlydense.rom.dynamics;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.onlydense.rom.archive.Section;
import org.onlydense.rom.math.Algebra;
import org.onlydense.rom.math.Loops;
import org.onlydense.rom.math.Vectors;

/**
 * A learned correction to ballistic motion, as a function of the state, the parameters and the
 * time.
 *
 * @param centre subtracted from the state, parameters and time, which are joined in that order
 * @param gains what they are then multiplied by
 * @param sizes the typical size of each output
 */
record StateNetwork(
    Order order, Perceptron perceptron, double[] centre, double[] gains, double[] sizes) {
  private static final int WIDTH = 64;

  /** Returns a network that corrects nothing yet, scaled to the runs. */
  static StateNetwork untrained(List<Trajectory> runs, Order order, boolean seesTime, long seed) {
    List<double[]> states = new ArrayList<>();
    List<double[]> misses = new ArrayList<>();
    for (Trajectory run : runs) {
      states.addAll(List.of(run.states()));
      for (int j = 1; j < run.size(); j++) {
        double step = run.times()[j] - run.times()[j - 1];
        misses.add(
            Vectors.times(
                1 / step,
                Vectors.plus(run.states()[j], -1, order.coast(run.states()[j - 1], step))));
      }
    }
    double[] mean = new double[states.get(0).length];
    states.forEach(state -> Loops.add(mean, 1.0 / states.size(), state));
    Trajectory first = runs.get(0);
    double[] ones = Vectors.filled(first.parameters().length, 1);
    double[] centre =
        Vectors.join(
            mean, new double[ones.length], new double[] {(first.times()[0] + first.end()) / 2});
    double[] gains =
        Vectors.join(
            Arrays.stream(order.scales(states)).map(scale -> 1 / scale).toArray(),
            ones,
            new double[] {seesTime ? 2 / (first.end() - first.times()[0]) : 0});
    Perceptron perceptron =
        Perceptron.withZeroOutput(new Random(seed), centre.length, WIDTH, WIDTH, mean.length);
    return new StateNetwork(order, perceptron, centre, gains, order.scales(misses));
  }

  static StateNetwork read(Section section, Order order) {
    return new StateNetwork(
        order,
        new Perceptron(Perceptron.readLayers(section)),
        section.array("centre", double[].class),
        section.array("gains", double[].class),
        section.array("sizes", double[].class));
  }

  void write(Section section) {
    section.putArray("centre", centre).putArray("gains", gains).putArray("sizes", sizes);
    Perceptron.writeLayers(perceptron.layers(), section);
  }

  /** Returns the ballistic rate plus the correction. */
  <T> T rate(Algebra<T> algebra, T state, T time, T parameters) {
    T input = algebra.join(state, algebra.join(parameters, time));
    T output =
        perceptron.apply(
            algebra,
            algebra.times(algebra.plus(input, -1, algebra.row(centre)), algebra.row(gains)));
    T correction = algebra.times(output, algebra.row(sizes));
    if (order == Order.FIRST) {
      return correction;
    }
    T velocity = algebra.columns(state, sizes.length / 2, sizes.length);
    return algebra.plus(correction, algebra.join(velocity, algebra.scaled(0, velocity)));
  }
}

package org.onlydense.rom.legacy;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.ejml.simple.SimpleMatrix;
import org.onlydense.rom.archive.Section;
import org.onlydense.rom.dynamics.Dynamics;
import org.onlydense.rom.dynamics.Order;
import org.onlydense.rom.dynamics.Trajectory;
import org.onlydense.rom.math.Vectors;

/**
 * Follows the changes of the fitted runs, interpolated to the parameters of a new one (POD with
 * interpolation). Past their end it hands over to dynamics that need no example.
 *
 * @param power 1 for piecewise-linear interpolation, 3 for a natural cubic spline
 */
public record RunBlend(List<Trajectory> runs, int power, Dynamics afterwards) implements Dynamics {

  /** Reads dynamics of any kind, this one included. */
  public static Dynamics read(Section section, Order order) {
    if (!section.text("kind").equals("blend")) {
      return Dynamics.read(section, order);
    }
    return new RunBlend(
        section.list("runs", Trajectory::read),
        section.integer("power"),
        Dynamics.read(section.section("afterwards"), order));
  }

  /**
   * Returns the weight of each known point in the polyharmonic spline |r|^power with a linear term.
   * The weights sum to one and reproduce any linear function of the parameters.
   */
  public static double[] weights(List<double[]> known, double[] wanted, int power) {
    int count = known.size();
    Function<double[], double[]> row =
        p ->
            Vectors.join(
                known.stream()
                    .mapToDouble(q -> Math.pow(Vectors.squaredDistance(p, q), power / 2.0))
                    .toArray(),
                new double[] {1},
                Vectors.plus(p, -1, known.get(0)));
    double[][] system = new double[count + 1 + wanted.length][count + 1 + wanted.length];
    for (int i = 0; i < count; i++) {
      system[i] = row.apply(known.get(i));
      for (int j = count; j < system.length; j++) {
        system[j][i] = system[i][j];
      }
    }
    // The pseudo-inverse copes with repeated parameters and with fewer runs than parameters.
    double[][] inverse = new SimpleMatrix(system).pseudoInverse().toArray2();
    return Arrays.copyOf(Vectors.combine(row.apply(wanted), inverse), count);
  }

  @Override
  public double[][] rollout(Trajectory past, double[] times) {
    double end = runs.stream().mapToDouble(Trajectory::end).min().orElseThrow();
    double[] weights =
        weights(runs.stream().map(Trajectory::parameters).toList(), past.parameters(), power);
    DoubleFunction<double[]> blend =
        t -> Vectors.combine(weights, runs.stream().map(run -> run.at(t)).toArray(double[][]::new));
    double[] offset = Vectors.plus(past.last(), -1, blend.apply(past.end()));
    DoubleFunction<double[]> guided = t -> Vectors.plus(blend.apply(t), 1, offset);
    double[] inside = Arrays.stream(times).filter(t -> t <= end && past.end() <= end).toArray();
    double[] beyond = Arrays.copyOfRange(times, inside.length, times.length);
    Stream<double[]> states = Arrays.stream(inside).mapToObj(guided);
    if (beyond.length > 0) {
      double[] bridge =
          DoubleStream.concat(
                  Arrays.stream(runs.get(0).times()).filter(t -> t < end - 0.5),
                  DoubleStream.of(end))
              .filter(t -> t > past.end())
              .toArray();
      var whole =
          new Trajectory(
              Vectors.join(past.times(), bridge),
              Stream.concat(Arrays.stream(past.states()), Arrays.stream(bridge).mapToObj(guided))
                  .toArray(double[][]::new),
              past.parameters());
      states = Stream.concat(states, Arrays.stream(afterwards.rollout(whole, beyond)));
    }
    return states.toArray(double[][]::new);
  }

  @Override
  public void write(Section section) {
    afterwards.write(section.put("kind", "blend").put("power", power).add("afterwards"));
    runs.forEach(run -> run.write(section.append("runs")));
  }
}

package org.onlydense.rom.forecast.predictors;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.onlydense.rom.archive.Section;
import org.onlydense.rom.dynamics.Candidate;
import org.onlydense.rom.dynamics.Dynamics;
import org.onlydense.rom.dynamics.Effort;
import org.onlydense.rom.dynamics.Order;
import org.onlydense.rom.dynamics.Trajectory;
import org.onlydense.rom.math.Matrices;
import org.onlydense.rom.math.Vectors;

/**
 * Fitted {@link Dynamics} as a predictor: an operator, a network or a kernel regression. Unlike the
 * others it is tied to the basis that it was fitted in, and it can start from a single frame.
 *
 * @param axes the orthonormal combinations of modes that it moves; the rest keeps its mean rate
 * @param interval the unit of time
 * @param size what the coefficients are divided by
 * @param fastest the largest change of the scaled state in one fitted interval
 */
public record Rollout(
    String name,
    Risk risk,
    Order order,
    Dynamics dynamics,
    double[][] axes,
    double interval,
    double size,
    double fastest)
    implements Predictor {
  /** No step may be more than this many times the largest that the run took. */
  private static final double SPEED_LIMIT = 3;

  /** With more inputs than this, a network learns the few dozen frames of a run by heart. */
  private static final int MOST_AXES = 6;

  private static final double LEAST_ENERGY = 1e-8;

  /** The window of the mean rate, as a share of the run. */
  private static final double WINDOW = 1 / 3.0;

  public static Rollout fit(Candidate candidate, Order order, Past whole, Effort effort) {
    double[][] axes = candidate.trains() ? leading(whole) : Matrices.identity(whole.last().length);
    Past past = whole.along(axes);
    double square =
        Arrays.stream(past.values()).mapToDouble(c -> Vectors.dot(c, c)).average().orElseThrow();
    double size = square > 0 ? Math.sqrt(square) : 1;
    Trajectory path = scaled(past, order, past.interval(), size);
    double fastest = 0;
    for (int j = 1; j < path.size(); j++) {
      double step = Math.max(1, path.times()[j] - path.times()[j - 1]);
      fastest = Math.max(fastest, Vectors.distance(path.states()[j], path.states()[j - 1]) / step);
    }
    Dynamics dynamics = candidate.fitter().apply(List.of(path), effort);
    return new Rollout(
        candidate.family(),
        dynamics.restores() ? Risk.RESTORING : Risk.FITTED,
        order,
        dynamics,
        axes,
        past.interval(),
        size,
        fastest);
  }

  /** Returns the principal axes of the coefficients, as far as one run can teach their dynamics. */
  private static double[][] leading(Past past) {
    Matrices.Eigen pod = Matrices.eigen(Matrices.cross(past.values(), past.values()));
    long count =
        Arrays.stream(pod.values())
            .filter(energy -> energy > LEAST_ENERGY * pod.values()[0])
            .count();
    return Arrays.copyOf(pod.vectors(), (int) Math.max(1, Math.min(MOST_AXES, count)));
  }

  private static Trajectory scaled(Past past, Order order, double interval, double size) {
    double[][] states = new double[past.size()][];
    for (int j = 0; j < states.length; j++) {
      states[j] = Vectors.times(1 / size, past.values()[j]);
      if (order == Order.SECOND) {
        states[j] = Vectors.join(states[j], Vectors.times(interval / size, rate(past, j)));
      }
    }
    return new Trajectory(
        Arrays.stream(past.times()).map(t -> t / interval).toArray(), states, new double[0]);
  }

  /** Without a stored velocity, the step that led to a frame stands in for it. */
  private static double[] rate(Past past, int frame) {
    if (past.hasVelocity()) {
      return past.velocities()[frame];
    }
    int count = Math.min(past.size(), Math.max(2, frame + 1));
    return new Past(
            Arrays.copyOf(past.times(), count), past.values(), past.velocities(), past.span())
        .rate();
  }

  @Override
  public boolean steps() {
    return true;
  }

  @Override
  public Optional<Path> from(Past whole) {
    Section.require(axes[0].length == whole.last().length, "predictor");
    Past past = whole.along(axes);
    Trajectory path = scaled(past, order, interval, size);
    var grid = new StepGrid(interval, count -> run(path, count));
    int first = whole.frameBefore(order == Order.SECOND ? WINDOW : 0);
    double[] rest =
        Vectors.times(
            order == Order.SECOND ? 1 : 0,
            Vectors.plus(whole.meanRate(first), -1, Vectors.combine(past.meanRate(first), axes)));
    return Optional.of(
        new Path() {
          @Override
          public double[] move(double ahead) {
            double[] now = Vectors.times(size, Arrays.copyOf(grid.at(ahead), axes.length));
            return withRest(Vectors.plus(now, -1, past.last()), ahead);
          }

          @Override
          public double[] rate(double ahead, double step) {
            if (!past.hasVelocity()) {
              return Path.super.rate(ahead, step);
            }
            double[] rate = Arrays.copyOfRange(grid.at(ahead), axes.length, 2 * axes.length);
            return withRest(Vectors.times(size / interval, rate), 1);
          }

          private double[] withRest(double[] alongAxes, double weight) {
            double[] all = Vectors.plus(Vectors.combine(alongAxes, axes), weight, rest);
            return Move.of(all, Move.Extra.MEAN_VELOCITY, weight);
          }
        });
  }

  /** Rolls out, and keeps the last lawful step from the moment that the speed limit is broken. */
  private double[][] run(Trajectory path, int count) {
    double[] times = IntStream.range(0, count).mapToDouble(j -> path.end() + j).toArray();
    double[][] states = dynamics.rollout(path, times);
    // Another run may start faster than the fitted one ever was.
    double own = Vectors.distance(order.coast(path.last(), 1), path.last());
    double limit = SPEED_LIMIT * Math.max(fastest, own);
    boolean lost = false;
    for (int j = 1; j < count; j++) {
      lost |= !(Vectors.squaredDistance(states[j], states[j - 1]) <= limit * limit);
      states[j] = lost ? order.coast(states[j - 1], 1) : states[j];
    }
    return states;
  }

  @Override
  public void write(Section section) {
    section.put("kind", "rollout").put("name", name).put("risk", risk).put("order", order);
    section.put("interval", interval).put("size", size).put("fastest", fastest);
    section.putMatrix("axes", axes);
    dynamics.write(section.add("dynamics"));
  }

  static Rollout read(Section section) {
    Order order = section.get("order", Order.class);
    Section.require(section.number("interval") > 0 && section.number("size") > 0, "scale");
    return new Rollout(
        section.text("name"),
        section.get("risk", Risk.class),
        order,
        Dynamics.read(section.section("dynamics"), order),
        section.matrix("axes"),
        section.number("interval"),
        section.number("size"),
        section.number("fastest"));
  }
}

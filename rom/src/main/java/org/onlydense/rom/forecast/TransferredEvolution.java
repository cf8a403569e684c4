package org.onlydense.rom.forecast;

import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.onlydense.rom.data.Body;
import org.onlydense.rom.forecast.bodies.Contact;
import org.onlydense.rom.math.KdTree;
import org.onlydense.rom.math.Loops;
import org.onlydense.rom.math.ModeMatrix;
import org.onlydense.rom.math.Vectors;

/**
 * A forecast carried over to other points. A point that is one of the source's particles gets that
 * particle's values. Any other gets the basis at its own place, plus what the forecast adds to the
 * basis at the nearest particle, counted from the start so that there is no jump.
 */
final class TransferredEvolution implements Evolution {
  /** In spacings. Points this close are the same, up to the digits of a text file. */
  private static final double SAME = 0.01;

  private final Evolution source;
  private final List<ModeMatrix> sourceModes;
  private final List<ModeMatrix> modes;
  private final double start;
  private final int[] nearest;
  private final BitSet strangers = new BitSet();
  private final Map<Integer, float[]> first = new HashMap<>();

  TransferredEvolution(Evolution source, Forecast.Points from, Forecast.Points to, double start) {
    Body particles = from.body();
    Body points = to.body();
    this.source = source;
    this.sourceModes = from.modes();
    this.modes = to.modes();
    this.start = start;
    nearest = new int[points.size()];
    double same = SAME * particles.spacing();
    int parts = particles.parts();
    for (int i = 0; i < nearest.length; i++) {
      KdTree.Neighbours found = particles.tree(-1).nearest(points.positions(), i, 1);
      nearest[i] = found.points()[0];
      strangers.set(i, found.distances()[0] > same);
      if (particles.label(nearest[i]) != points.label(i) && points.label(i) < parts) {
        found = particles.tree(points.label(i)).nearest(points.positions(), i, 1);
        if (found.points().length > 0 && (strangers.get(i) || found.distances()[0] <= same)) {
          nearest[i] = found.points()[0];
        }
      }
    }
  }

  /** Returns how many of the points are not particles of the source. */
  int strangers() {
    return strangers.cardinality();
  }

  @Override
  public double[][][] coefficients(double[] times) {
    return source.coefficients(times);
  }

  @Override
  public float[] values(double time, double[][] coefficients, int field) {
    int width = modes.get(field).components();
    float[] values = Vectors.select(source.values(time, coefficients, field), width, nearest);
    if (strangers.isEmpty()) {
      return values;
    }
    float[] own = Vectors.plus(modes.get(field).decode(coefficients[field]), -1, first(field));
    Loops.add(own, -1, basisAtNearest(coefficients, field));
    strangers.stream()
        .forEach(
            i -> IntStream.range(i * width, (i + 1) * width).forEach(a -> values[a] += own[a]));
    return values;
  }

  private float[] basisAtNearest(double[][] coefficients, int field) {
    ModeMatrix basis = sourceModes.get(field);
    return Vectors.select(basis.decode(coefficients[field]), basis.components(), nearest);
  }

  /** Returns what the source adds to its basis at the start. */
  private synchronized float[] first(int field) {
    return first.computeIfAbsent(
        field,
        f -> {
          double[][] coefficients = source.coefficients(new double[] {start})[0];
          float[] values = source.values(start, coefficients, f);
          return Vectors.plus(
              Vectors.select(values, modes.get(f).components(), nearest),
              -1,
              basisAtNearest(coefficients, f));
        });
  }

  @Override
  public float[] disagreement() {
    return Vectors.select(source.disagreement(), 1, nearest);
  }

  @Override
  public List<Contact> contacts(double ahead) {
    return source.contacts(ahead);
  }

  @Override
  public OptionalDouble collision(double ahead) {
    return source.collision(ahead);
  }
}

package org.onlydense.workflow.model;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.onlydense.io.Bodies;
import org.onlydense.io.DataArray;
import org.onlydense.io.PeriodicBox;
import org.onlydense.rom.math.Vectors;

/**
 * Turns displacements into the points that users see. What every frame needs is worked out once.
 */
public final class OutputPoints {
  /**
   * Walls may lie outside a periodic box. They stay there unless they move by this share of a
   * period, which is more than a fit's error on a particle at rest.
   */
  private static final double AT_REST = 1e-3;

  private final double[] reference;
  private final PeriodicBox box;

  /** The reference in single precision if that is exact, as it is for Float32 input; else empty. */
  private final float[] single;

  private final @Nullable DataArray labels;

  OutputPoints(Particles particles) {
    reference = particles.body().positions();
    box = particles.normalization().box();
    int[] own = particles.bodies().labels();
    boolean needed =
        particles.bodies().names().size() > 1
            && particles.constants().stream()
                .noneMatch(
                    array ->
                        array.name().matches(Bodies.ARRAY + "_*")
                            && array.length() == own.length
                            && IntStream.range(0, own.length)
                                .allMatch(i -> array.getDouble(i) == own[i]));
    labels = needed ? DataArray.of(Bodies.ARRAY, 1, own) : null;
    single =
        Arrays.stream(reference).allMatch(x -> (float) x == x)
            ? Vectors.toFloats(reference)
            : new float[0];
  }

  /** Returns the array {@code body}, unless there is only one or the input has that very array. */
  public Optional<DataArray> labels() {
    return Optional.ofNullable(labels);
  }

  public DataArray reference() {
    return single.length > 0
        ? DataArray.of("Points", 3, single)
        : DataArray.of("Points", 3, reference);
  }

  /**
   * Returns the positions after a displacement, inside the periodic box and as precise as the
   * input's.
   */
  public DataArray moved(float[] displacement) {
    if (single.length > 0 && !box.isPeriodic()) {
      float[] points = new float[single.length];
      for (int i = 0; i < points.length; i++) {
        points[i] = single[i] + displacement[i];
      }
      return DataArray.of("Points", 3, points);
    }
    double[] points = new double[reference.length];
    for (int i = 0; i < points.length; i++) {
      points[i] = reference[i] + displacement[i];
    }
    for (int axis = 2; axis >= 0; axis--) {
      for (int i = 0; i < points.length && box.periods()[axis] > 0; i += 3) {
        if (!restsOutside(axis, i, displacement)) {
          box.wrap(axis, points, i);
        }
      }
    }
    return single.length > 0
        ? DataArray.of("Points", 3, Vectors.toFloats(points))
        : DataArray.of("Points", 3, points);
  }

  private boolean restsOutside(int axis, int i, float[] displacement) {
    double[] origin = box.origin();
    double span =
        box.span(
            axis,
            reference[i] - origin[0],
            reference[i + 1] - origin[1],
            reference[i + 2] - origin[2]);
    return (span < 0 || span >= 1)
        && Math.abs(displacement[i + axis]) < AT_REST * box.periods()[axis];
  }
}

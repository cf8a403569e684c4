package org.onlydense.workflow.export;

import java.util.Arrays;
import java.util.BitSet;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.onlydense.rom.data.Body;
import org.onlydense.rom.data.Run;
import org.onlydense.rom.math.Vectors;
import org.onlydense.workflow.model.ModelAtPoints;

/** Decides which written points are absent from a frame, and whether frames have {@code alive}. */
public final class Absence {
  private final Body source;
  private final Body points;
  private final BooleanSupplier loses;
  private @Nullable Boolean shown;
  private int @Nullable [] nearest;

  /**
   * Maps the absences of the particles {@code source} to the {@code points} that are written.
   *
   * @param loses whether any frame lacks one of those particles; it is asked at most once
   */
  public Absence(Body source, Body points, BooleanSupplier loses) {
    this.source = source;
    this.points = points;
    this.loses = loses;
  }

  /** Returns the absences of a fitted run, which also hold for its forecast. */
  public static Absence of(ModelAtPoints view, int run) {
    return new Absence(
        view.model().body(),
        view.particles().body(),
        () -> !view.model().runs().get(run).isComplete());
  }

  /** Returns the absences of a run of the particles {@code source}, written at some times. */
  public static Absence of(Body source, Body points, Run run, double[] times) {
    // The first frame shows births and the last departures; a gap between them matters only if it
    // is written.
    IntStream frames =
        IntStream.concat(
            IntStream.of(0, run.times().length - 1),
            Arrays.stream(times).mapToInt(time -> Vectors.floorIndex(run.times(), time)));
    return new Absence(
        source,
        points,
        () -> frames.distinct().anyMatch(j -> !run.frames().apply(j).absent().isEmpty()));
  }

  /** A point that is not a particle is absent with the particle nearest to it. */
  BitSet atPoints(BitSet particles) {
    if (particles.isEmpty() || Arrays.equals(source.positions(), points.positions())) {
      return particles;
    }
    if (nearest == null) {
      nearest = source.nearest(points.positions());
    }
    return Vectors.select(particles, nearest);
  }

  /**
   * Either every frame has {@code alive} or none: a threshold in ParaView fails where its array is
   * missing.
   */
  boolean isShown() {
    if (shown == null) {
      shown = loses.getAsBoolean();
    }
    return shown;
  }
}

package org.onlydense.rom.forecast;

import java.util.BitSet;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.onlydense.rom.data.Body;
import org.onlydense.rom.data.Field;
import org.onlydense.rom.data.Fields;
import org.onlydense.rom.forecast.bodies.Kinematics;
import org.onlydense.rom.forecast.bodies.Partitioner;
import org.onlydense.rom.forecast.walls.Touches;
import org.onlydense.rom.math.Vectors;

/** Reads from a run's frames which of its bodies have not moved, and when they were touched. */
public final class RestingBodies {
  private static final int MOST_PROBES = 3000;

  private RestingBodies() {}

  /**
   * Reads three frames of all particles and, if some have not moved, up to {@code steps} pairs of
   * frames of a sample.
   *
   * @param sample the frames of the particles {@code sampled}
   */
  public static Touches of(
      Body body,
      List<Field> fields,
      double pace,
      double[] times,
      Frames all,
      Frames sample,
      int[] sampled,
      int steps) {
    int last = times.length - 1;
    var still = new BitSet();
    still.set(
        0,
        last > 0 && Fields.of(fields).moves() && body.size() <= Partitioner.MOST_PARTICLES
            ? body.size()
            : 0);
    for (int frame : new int[] {last, last * 2 / 3, last / 3}) {
      float[] moved = still.isEmpty() ? new float[0] : Vectors.lengths(all.read(frame, 0), 3);
      IntStream.range(0, moved.length).filter(i -> moved[i] > 0).forEach(still::clear);
      still.andNot(still.isEmpty() ? still : all.absent(frame));
    }
    int[] moving = IntStream.range(0, sampled.length).filter(j -> !still.get(sampled[j])).toArray();
    if (still.isEmpty() || moving.length == 0) {
      return new Touches(body, new BitSet(), body, Stream.empty());
    }
    var random = new Random(0);
    int[] probes =
        IntStream.of(moving).filter(j -> random.nextInt(moving.length) < MOST_PROBES).toArray();
    Frames few = sample.select(fields, probes);
    IntFunction<Kinematics> at =
        j ->
            new Kinematics(
                times[j],
                few.read(j, 0),
                Ballistic.velocity(fields, pace, times, j, few),
                few.absent(j));
    return new Touches(
        body,
        still,
        body.select(IntStream.of(probes).map(j -> sampled[j]).toArray()),
        IntStream.of(Vectors.spread(1, times.length, steps))
            .mapToObj(j -> List.of(at.apply(j - 1), at.apply(j))));
  }

  /** Adds a run's resting bodies to its anchor, reading few frames. */
  public static Anchor added(
      Anchor anchor, Body body, List<Field> fields, History past, Frames frames) {
    double pace = Fields.of(fields).velocity().isPresent() ? VelocityScale.of(List.of(past)) : 1;
    return anchor.with(
        of(
                body,
                fields,
                pace,
                past.times(),
                frames,
                frames,
                IntStream.range(0, body.size()).toArray(),
                32)
            .at(past.end()));
  }
}

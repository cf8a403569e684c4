package org.onlydense.workflow.study;

import java.util.Comparator;
import java.util.PriorityQueue;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.onlydense.rom.data.Body;
import org.onlydense.rom.data.Run;
import org.onlydense.rom.math.Vectors;

/**
 * The fastest particles of one frame, followed through a run beside those that they started next
 * to.
 */
final class Culprits {
  private static final int MOST = 16;
  private static final int NEIGHBOURS = 6;

  private final Run run;
  private final Body body;
  private final int field;
  private final int[] particles;
  private final int[][] neighbours;

  Culprits(Run run, Body body, int field, int frame) {
    this.run = run;
    this.body = body;
    this.field = field;
    float[] speeds = Vitals.speeds(run.frames().apply(frame), body, field);
    double most = IntStream.range(0, speeds.length).mapToDouble(i -> speeds[i]).max().orElseThrow();
    particles =
        least(
            IntStream.range(0, speeds.length).filter(i -> speeds[i] >= most / 2),
            i -> -speeds[i],
            MOST);
    neighbours = IntStream.of(particles).mapToObj(this::neighbours).toArray(int[][]::new);
  }

  private static int[] least(IntStream among, IntToDoubleFunction key, int count) {
    Comparator<Integer> order = Comparator.comparingDouble(key::applyAsDouble);
    var kept = new PriorityQueue<>(order.reversed());
    among.forEach(
        i -> {
          kept.add(i);
          if (kept.size() > count) {
            kept.remove();
          }
        });
    return kept.stream().mapToInt(i -> i).toArray();
  }

  private int[] neighbours(int particle) {
    double[] x = body.positions();
    return least(
        IntStream.range(0, body.size())
            .filter(i -> i != particle && body.label(i) == body.label(particle)),
        i ->
            Math.pow(x[3 * i] - x[3 * particle], 2)
                + Math.pow(x[3 * i + 1] - x[3 * particle + 1], 2)
                + Math.pow(x[3 * i + 2] - x[3 * particle + 2], 2),
        NEIGHBOURS);
  }

  /** Returns their mean speed in a frame. */
  double speed(int frame) {
    return mean(frame, 0);
  }

  /** Returns by how much their velocities differ from those of their neighbours. */
  double stray(int frame) {
    return mean(frame, 1);
  }

  private double mean(int frame, double share) {
    float[] values = run.frames().apply(frame).values().get(field);
    int width = values.length / body.size();
    double sum = 0;
    for (int k = 0; k < particles.length; k++) {
      float[] own = Vectors.select(values, width, new int[] {particles[k]});
      for (int other : neighbours[k]) {
        own =
            Vectors.plus(
                own,
                -share / neighbours[k].length,
                Vectors.select(values, width, new int[] {other}));
      }
      sum += Math.sqrt(Vectors.dot(own, own));
    }
    return sum / particles.length;
  }
}

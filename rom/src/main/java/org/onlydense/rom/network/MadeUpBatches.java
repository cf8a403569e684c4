package org.onlydense.rom.network;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.onlydense.rom.data.Body;
import org.onlydense.rom.math.Vectors;

/** Smooth fields of three components on random points, for trying and timing a device. */
public record MadeUpBatches(Body body, int size, int ranges, int columns) implements Batches {
  public static MadeUpBatches of(int points, int size, int ranges, int columns) {
    return new MadeUpBatches(
        Body.of(new Random(0).doubles(3L * points).toArray()), size, ranges, columns);
  }

  @Override
  public Page page(int number) {
    int count = body.size();
    double[] targets = new double[3 * count * columns];
    Arrays.setAll(targets, at -> Math.sin((1 + at % columns) * body.positions()[at / columns]));
    double[] ones = Vectors.filled(count, 1);
    var window =
        new Window(0, IntStream.rangeClosed(0, ranges).map(r -> r * count / ranges).toArray());
    return new Page(
        body,
        IntStream.range(0, count).toArray(),
        ones,
        Vectors.toFloats(ones),
        List.of(() -> Vectors.toFloats(targets)),
        count,
        random -> window);
  }
}

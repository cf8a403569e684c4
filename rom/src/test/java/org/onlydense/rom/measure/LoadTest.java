package org.onlydense.rom.measure;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.onlydense.rom.math.Vectors;

/**
 * A disc of radius 10 and of 1 particle to the area flies at 4 along x, and at 1 along y, toward x
 * = 20.
 */
class LoadTest {
  private final double[] start =
      IntStream.range(0, 400)
          .mapToObj(k -> new double[] {k % 2 * 1e-3, k % 20 - 9.5, Math.floorDiv(k, 20) - 9.5})
          .filter(p -> Math.hypot(p[1], p[2]) < 10)
          .flatMapToDouble(Arrays::stream)
          .toArray();
  private final int size = start.length / 3;
  private final Gauge gauge =
      new Gauge(
          start,
          new int[size],
          new Linking(1.5, 5, new double[3][3]),
          List.of(new Plane(new double[] {20, 0, 0}, new double[] {-2, 0, 0})));

  /** With a wall, it bounces off the plane. */
  private Cloud frame(double time, boolean wall) {
    boolean back = wall && time > 5;
    double[] move = {back ? 40 - 4 * time : 4 * time, time, 0};
    return Cloud.of(
            IntStream.range(0, start.length).mapToDouble(c -> start[c] + move[c % 3]).toArray(),
            null,
            new BitSet())
        .withVelocities(
            Vectors.toFloats(
                IntStream.range(0, start.length)
                    .mapToDouble(c -> new double[] {back ? -4 : 4, 1, 0}[c % 3])
                    .toArray()));
  }

  @ParameterizedTest
  @CsvSource({"2,false", "8,false", "8,true"})
  void isTheSameBeforeAndAfterTheStrikeAndWithABounce(int end, boolean wall) {
    IntStream.rangeClosed(0, end / 2).forEach(j -> gauge.follow(2 * j, frame(2 * j, wall)));
    Cloud last = frame(end, wall);
    Map<String, Double> found = gauge.look(last, last.positions()).quantities();
    assertThat(found)
        .containsEntry("load1.momentum", 4.0 * size)
        .containsEntry("load1.fragmentMass", (double) size)
        .containsEntry("load1.fragmentSpeed", 4.0);
    assertThat(found.get("load1.radius")).isCloseTo(10 / Math.sqrt(2), within(0.3));
    assertThat(found.get("load1.peak")).isCloseTo(4, within(0.2));
    Load load = gauge.loads().get(0);
    assertThat(Arrays.stream(load.densities()).sum() * load.cell() * load.cell())
        .isCloseTo(4.0 * size, withinPercentage(0.5));
    double half = load.columns() * load.cell() / 2;
    assertThat(
            Vectors.plus(Vectors.plus(load.corner(), half, load.axes()[0]), half, load.axes()[1]))
        .containsExactly(new double[] {20, 5, 0}, within(0.6));
  }
}

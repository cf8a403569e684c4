package org.onlydense.rom.measure;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.onlydense.rom.data.Body;

class MirrorsTest {
  private static final List<Mirrors.Mirror> QUARTER =
      List.of(new Mirrors.Mirror(1, 0), new Mirrors.Mirror(2, 0));
  private static final Linking LINKING = new Linking(1.5, 5, new double[3][3]);

  /** A block on the axis and four chips off it, all flying along x and spreading. */
  private static double[] lattice(double shift, Predicate<double[]> kept) {
    return IntStream.range(0, 3 * 17 * 17)
        .mapToObj(i -> new double[] {i % 3, i / 3 % 17 - 8 + shift, i / 51 - 8 + shift})
        .filter(
            p ->
                Math.max(Math.abs(p[1]), Math.abs(p[2])) < 3
                    || Math.max(Math.abs(Math.abs(p[1]) - 6), Math.abs(Math.abs(p[2]) - 6)) < 1.1)
        .filter(kept)
        .flatMapToDouble(Arrays::stream)
        .toArray();
  }

  private static Map<String, Double> measure(
      double[] points, List<Mirrors.Mirror> planes, boolean halved) {
    int size = points.length / 3;
    double[] masses =
        IntStream.range(0, size)
            .mapToDouble(
                i ->
                    halved
                        ? (points[3 * i + 1] == 0 ? 0.5 : 1) * (points[3 * i + 2] == 0 ? 0.5 : 1)
                        : 1)
            .toArray();
    float[] velocities = new float[points.length];
    IntStream.range(0, points.length)
        .forEach(i -> velocities[i] = i % 3 == 0 ? 5 : (float) points[i]);
    var mirrors = new Mirrors(Body.of(points).withMasses(masses), planes);
    Cloud whole = mirrors.whole(Cloud.of(points, masses, new BitSet()).withVelocities(velocities));
    return new Gauge(mirrors.positions(points), mirrors.labels(new int[size]), LINKING, List.of())
        .read(whole)
        .quantities();
  }

  @ParameterizedTest
  @CsvSource({"0.5, false", "0, false", "0, true"})
  void aQuarterMeasuresAsTheWhole(double shift, boolean halvedOnPlanes) {
    Map<String, Double> whole = measure(lattice(shift, p -> true), List.of(), false);
    Map<String, Double> quarter =
        measure(lattice(shift, p -> p[1] >= 0 && p[2] >= 0), QUARTER, halvedOnPlanes);
    assertThat(whole).containsEntry("fragments.count", 5.0).containsEntry("total.speed", 5.0);
    whole.forEach(
        (name, value) -> assertThat(quarter.get(name)).as(name).isCloseTo(value, within(1e-9)));
  }

  @Test
  void aPlaneThroughTheParticlesIsRefused() {
    assertThatThrownBy(() -> measure(lattice(0, p -> true), QUARTER, false))
        .hasMessageContaining("y=0 is no symmetry plane");
  }
}

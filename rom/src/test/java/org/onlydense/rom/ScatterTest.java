package org.onlydense.rom;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.onlydense.rom.basis.BasisKind;
import org.onlydense.rom.data.Body;
import org.onlydense.rom.data.Dataset;
import org.onlydense.rom.data.DesignPoint;
import org.onlydense.rom.data.Field;
import org.onlydense.rom.data.Progress;
import org.onlydense.rom.data.Run;
import org.onlydense.rom.data.Snapshot;
import org.onlydense.rom.dynamics.DynamicsKind;
import org.onlydense.rom.math.Vectors;

/**
 * A ball shatters on a plate, whose rim stays at rest, and together they keep their momentum. Each
 * run has its own scatter, which a blend averages away.
 */
class ScatterTest {
  private static final int BALL = 512;
  private static final int SIZE = 1536;
  private static final double[] TIMES = IntStream.range(0, 13).asDoubleStream().toArray();
  private static final Body BODY =
      Body.of(
              IntStream.range(0, SIZE)
                  .boxed()
                  .flatMapToDouble(
                      i ->
                          i < BALL
                              ? DoubleStream.of(i % 8 - 12, (i >> 3) % 8 - 3.5, (i >> 6) - 3.5)
                              : DoubleStream.of(0, i % 32 - 15.5, (i >> 5) - 31.5))
                  .toArray(),
              IntStream.range(0, SIZE).map(i -> i < BALL ? 1 : 0).toArray())
          .withMasses(Vectors.filled(SIZE, 2));

  @TempDir static Path folder;
  private static Study study;

  private static double offAxis(int particle) {
    return Math.hypot(BODY.positions()[3 * particle + 1], BODY.positions()[3 * particle + 2]);
  }

  private static Run run(double speed, long seed) {
    var random = new Random(seed);
    double[] kick = new double[3 * SIZE];
    double[] sum = new double[3];
    for (int c = 0; c < kick.length; c++) {
      int i = c / 3;
      double pattern =
          i < BALL
              ? 0.1 * (BODY.positions()[c] + (c % 3 == 0 ? 8.5 : 0))
              : c % 3 == 0 ? 0.6 : 0.05 * BODY.positions()[c];
      kick[c] = i < BALL || offAxis(i) < 8 ? speed * (pattern + 0.08 * random.nextGaussian()) : 0;
      sum[c % 3] += kick[c];
    }
    IntStream.range(0, 3 * BALL).forEach(c -> kick[c] -= sum[c % 3] / BALL);
    double[] first =
        IntStream.range(0, kick.length)
            .mapToDouble(c -> c < 3 * BALL && c % 3 == 0 ? speed : 0)
            .toArray();
    return new Run(
        "at " + speed,
        TIMES,
        new double[] {speed},
        t ->
            Snapshot.of(
                Vectors.toFloats(
                    Vectors.plus(Vectors.times(t, first), t + 2 * Math.expm1(-t / 2.0), kick)),
                Vectors.toFloats(Vectors.plus(first, -Math.expm1(-t / 2.0), kick))));
  }

  @BeforeAll
  static void fit() throws IOException {
    List<Run> runs = IntStream.range(0, 12).mapToObj(r -> run(1 + r / 11.0, r)).toList();
    Path file = folder.resolve("m.odm");
    Study.fit(
            new Dataset(
                BODY, List.of(Field.displacement(), Field.velocity("v")), List.of("speed"), runs),
            FitOptions.defaults()
                .basis(BasisKind.POD)
                .dynamics(DynamicsKind.LINEAR)
                .scratch(folder),
            Progress.SILENT)
        .write(file);
    study = Study.of(Model.read(file)).orElseThrow();
  }

  private static Design design(Study of) {
    return of.predict(DesignPoint.of(List.of("speed"), 1.5), null);
  }

  private static double expansion(Snapshot frame) {
    float[] v = frame.values().get(1);
    double[] mean = new double[3];
    IntStream.range(0, 3 * BALL).forEach(c -> mean[c % 3] += v[c] / (double) BALL);
    return IntStream.range(0, 3 * BALL).mapToDouble(c -> Math.pow(v[c] - mean[c % 3], 2)).sum()
        / BALL;
  }

  @Test
  void theCloudKeepsTheEnergyThatTheBlendLoses() {
    double truth =
        IntStream.range(20, 30)
            .mapToDouble(seed -> expansion(run(1.5, seed).frames().apply(12)))
            .average()
            .orElseThrow();
    assertThat(expansion(design(study).at(12, 32))).isLessThan(0.93 * truth);
    assertThat(expansion(design(study).at(12))).isCloseTo(truth, withinPercentage(2));
    assertThat(
            study.cloudErrors().stream()
                .mapToDouble(errors -> errors.expansion()[1])
                .average()
                .orElseThrow())
        .isCloseTo(0, within(0.02));
  }

  @Test
  void momentumIsKeptBetweenTheFramesAndPastThem() {
    Design design = design(study);
    for (double time : new double[] {0, 0.4, 3, 7.7, 12, 15}) {
      float[] v = design.at(time).values().get(1);
      assertThat(
              IntStream.range(0, 3)
                  .mapToDouble(
                      a -> IntStream.range(0, SIZE).mapToDouble(i -> v[3 * i + a]).sum() / BALL)
                  .toArray())
          .containsExactly(new double[] {1.5, 0, 0}, within(1e-4));
    }
  }

  @Test
  void theRimStaysAndPathsAreSmooth() {
    Design design = design(study);
    float[][] late =
        IntStream.of(10, 11, 12)
            .mapToObj(t -> design.at(t).values().get(0))
            .toArray(float[][]::new);
    float[] moved = Vectors.lengths(late[2], 3);
    assertThat(
            IntStream.range(BALL, SIZE)
                .filter(i -> offAxis(i) > 8)
                .mapToDouble(i -> moved[i])
                .max()
                .orElseThrow())
        .isLessThan(0.1);
    assertThat(
            Arrays.stream(
                    Vectors.toDoubles(
                        Vectors.lengths(Vectors.combine(new double[] {1, -2, 1}, late), 3)))
                .max()
                .orElseThrow())
        .isLessThan(0.03);
  }

  @Test
  void aStoredStudyOfFormat4KeepsItsCorrection() throws IOException {
    Path fixture = Path.of("../test-data/models/4-pod-scatter.odm");

    Design stored = design(Study.of(Model.read(fixture)).orElseThrow());
    assertThat(expansion(stored.at(12))).isCloseTo(0.3950682354380686, within(1e-6));
  }
}

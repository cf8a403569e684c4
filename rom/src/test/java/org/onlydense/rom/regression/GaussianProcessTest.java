package org.onlydense.rom.regression;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.onlydense.rom.archive.Section;

class GaussianProcessTest {
  @Test
  void agreesWithNumPysSolutionOfTheKrigingEquations() {
    Section stored =
        Section.empty()
            .putMatrix("inputs", new double[][] {{1, 5}, {2, 3}, {3, 8}, {4, 4}, {5, 7}})
            .putMatrix("outputs", new double[][] {{1}, {4}, {2}, {8}, {5}})
            .put("logarithmic", new boolean[] {true, false})
            .put("rough", false)
            .put("hyperparameters", new double[] {-4, -1, 0.3, 0.8});
    GaussianProcess process = GaussianProcess.read(stored);
    double[] point = {2.5, 6};
    assertThat(process.mean(point)[0]).isCloseTo(3.2244291843464783, within(1e-10));
    assertThat(process.unitVariance(point)).isCloseTo(0.20659498531716491, within(1e-10));
    // NumPy solved again without the first run.
    assertThat(process.leftOutMean(0)[0]).isCloseTo(0.8737417227833646, within(1e-10));
    assertThat(process.leftOutUnitVariance(0)).isCloseTo(1.3090328512627998, within(1e-10));

    GaussianProcess surer = process.believing(point);
    assertThat(surer.mean(new double[] {3, 5}))
        .containsExactly(process.mean(new double[] {3, 5}), within(1e-10));
    assertThat(surer.variance(point)[0]).isLessThan(process.variance(point)[0] / 4);
  }

  /** Ishigami's function has a variance of 13.8, of which a wave in one parameter makes 44%. */
  @Test
  void findsAWaveFromManyRuns() {
    ToDoubleFunction<double[]> ishigami =
        x -> Math.sin(x[0]) * (1 + 0.1 * Math.pow(x[2], 4)) + 7 * Math.pow(Math.sin(x[1]), 2);
    for (int seed = 0; seed < 8; seed++) {
      var random = new Random(seed);
      double[][] points = new double[500][];
      Arrays.setAll(points, k -> random.doubles(3, -Math.PI, Math.PI).toArray());
      double[][] inputs = Arrays.copyOf(points, 200);
      GaussianProcess process =
          GaussianProcess.fit(inputs, Arrays.stream(inputs).mapToDouble(ishigami).toArray());
      double error =
          Arrays.stream(points, 200, 500)
              .mapToDouble(x -> Math.pow(process.mean(x)[0] - ishigami.applyAsDouble(x), 2))
              .average()
              .orElseThrow();
      assertThat(error).isLessThan(0.15 * 13.8);
    }
  }

  @Test
  void findsAPowerLawFromFewRuns() {
    double[][] inputs =
        IntStream.range(0, 8)
            .mapToObj(i -> new double[] {1 + 3 * i, 3 * i % 8 - 4})
            .toArray(double[][]::new);
    GaussianProcess process =
        GaussianProcess.fit(
            inputs, Arrays.stream(inputs).mapToDouble(x -> 2 * Math.log(x[0]) + x[1]).toArray());
    assertThat(process.logarithmic()).containsExactly(true, false);
    assertThat(process.mean(new double[] {2, 0.5})[0])
        .isCloseTo(2 * Math.log(2) + 0.5, within(0.01));
  }
}

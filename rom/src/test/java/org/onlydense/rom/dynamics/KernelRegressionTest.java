package org.onlydense.rom.dynamics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.onlydense.rom.archive.Section;
import org.onlydense.rom.data.DataException;
import org.onlydense.rom.data.Deadline;
import org.onlydense.rom.math.Matrices;
import org.onlydense.rom.math.Vectors;

class KernelRegressionTest {
  private static final Effort UNLIMITED = new Effort(1, Deadline.never(), 1, null);

  /** A rotation whose speed grows with the radius and a parameter, which no linear map gives. */
  private static Trajectory swirl(double radius, double phase, double parameter, double offset) {
    double[] times = IntStream.range(0, 10).asDoubleStream().toArray();
    double[][] states =
        Arrays.stream(times)
            .map(t -> phase + (0.5 * radius * radius + 0.2 * parameter) * t)
            .mapToObj(a -> new double[] {offset + radius * Math.cos(a), radius * Math.sin(a)})
            .toArray(double[][]::new);
    return new Trajectory(times, states, new double[] {parameter});
  }

  private static List<Trajectory> swirls(double offset) {
    var random = new Random(1);
    return Stream.generate(
            () ->
                swirl(
                    random.nextDouble(0.5, 1),
                    random.nextDouble(7),
                    random.nextDouble(-0.5, 0.5),
                    offset))
        .limit(60)
        .toList();
  }

  private static double miss(Dynamics dynamics, Trajectory truth) {
    double[] end = dynamics.rollout(truth.head(1), new double[] {truth.end()})[0];
    return Math.sqrt(Vectors.squaredDistance(end, truth.last()));
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 1e5})
  void learnsANonlinearFlowAboutAnyMeanAndSurvivesStorage(double offset) {
    Section section = Section.empty();
    KernelRegression.fit(swirls(offset), Order.FIRST, 1e-7, UNLIMITED).write(section);
    Trajectory unseen = swirl(0.9, 1, 0.2, offset);
    assertThat(miss(Dynamics.read(section, Order.FIRST), unseen)).isLessThan(0.01);
    assertThat(miss(LinearOperator.fit(swirls(offset), Order.FIRST, false, 1, 1e-9), unseen))
        .isGreaterThan(0.3);
  }

  @Test
  void usesFewerStepsWhenTimeIsUp() {
    var hurried =
        KernelRegression.fit(swirls(0), Order.FIRST, 1e-7, new Effort(1, Deadline.in(0), 1, null));
    assertThat(hurried.weights().length).isLessThan(60 * 9);
    assertThat(miss(hurried, swirl(0.9, 1, 0.2, 0))).isLessThan(0.05);
  }

  @Test
  void continuesFreeFlight() {
    double[][] states = {{0, 2}, {2, 2}, {4, 2}, {6, 2}};
    var past = new Trajectory(new double[] {0, 1, 2, 3}, states, new double[0]);
    Dynamics dynamics = KernelRegression.fit(List.of(past), Order.SECOND, 1e-7, UNLIMITED);
    assertThat(dynamics.rollout(past, new double[] {10})[0])
        .containsExactly(new double[] {20, 2}, within(1e-9));
  }

  @Test
  void growingCholeskyAgreesWithEjml() {
    var random = new Random(1);
    double[][] a =
        Stream.generate(() -> random.doubles(11).toArray()).limit(8).toArray(double[][]::new);
    double[][] gram = Matrices.cross(a, a);
    double[][] right = Matrices.transpose(a);
    var factor = new GrowingCholesky(0.1);
    for (int count : new int[] {4, 1, 6}) {
      int first = factor.size();
      factor.grow(count, i -> Arrays.copyOfRange(gram[i], first, first + count));
    }
    assertThat(Vectors.join(factor.solve(List.of(right))))
        .containsExactly(Vectors.join(Matrices.solve(gram, 0.1, right)), within(1e-11));
  }

  @Test
  void refusesStoredArraysThatDoNotFit() {
    Section section = Section.empty();
    KernelRegression.fit(swirls(0).subList(0, 2), Order.FIRST, 1e-3, UNLIMITED).write(section);
    Dynamics dynamics = Dynamics.read(section, Order.FIRST);
    var wider = new Trajectory(new double[] {0}, new double[1][3], new double[0]);
    assertThatThrownBy(() -> dynamics.rollout(wider, new double[] {1}))
        .isInstanceOf(DataException.class);
    section.putMatrix("weights", new double[5][2]);
    assertThatThrownBy(() -> Dynamics.read(section, Order.FIRST)).isInstanceOf(DataException.class);
  }

  @Test
  void autoTriesKernelsOnlyOnFixedPoints() {
    assertThat(Candidate.of(DynamicsKind.AUTO, Order.FIRST, false))
        .noneMatch(candidate -> candidate.name().startsWith("kernel"));
    assertThat(Candidate.onFixedPoints(DynamicsKind.AUTO, false, false))
        .anyMatch(candidate -> candidate.name().startsWith("kernel"));
  }
}

package org.onlydense.rom.dynamics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.onlydense.rom.archive.Section;
import org.onlydense.rom.data.Deadline;
import org.onlydense.rom.legacy.RunBlend;
import org.onlydense.rom.math.Descent;
import org.onlydense.rom.math.TapeDescent;
import org.onlydense.rom.math.Vectors;
import org.onlydense.rom.network.Device;
import org.onlydense.rom.network.GraphDescent;

class DynamicsTest {
  private static final double[] UNEVEN = {0, 1, 1.7, 3, 4.2, 5, 7, 8, 9.1, 10, 11, 12};

  private static Trajectory path(double[] times, DoubleFunction<double[]> state) {
    return new Trajectory(
        times, Arrays.stream(times).mapToObj(state).toArray(double[][]::new), new double[0]);
  }

  private static double[] spring(double t) {
    return new double[] {
      Math.sin(0.3 * t), Math.cos(0.3 * t), 0.3 * Math.cos(0.3 * t), -0.3 * Math.sin(0.3 * t)
    };
  }

  static Stream<Candidate> candidates() {
    return Candidate.of(DynamicsKind.AUTO, Order.SECOND, false).stream();
  }

  @ParameterizedTest
  @MethodSource("candidates")
  void everyCandidateContinuesFreeFlightAndSurvivesStorage(Candidate candidate) {
    DoubleFunction<double[]> flight = t -> new double[] {0.1 * t, 1 - 0.2 * t, 0.1, -0.2};
    Trajectory past = path(UNEVEN, flight);
    Dynamics dynamics =
        candidate.fitter().apply(List.of(past), new Effort(20, Deadline.never(), 1, null));
    double[] times = {12, 12.3, 16};
    double[][] states = dynamics.rollout(past, times);
    for (int j = 0; j < times.length; j++) {
      assertThat(states[j]).containsExactly(flight.apply(times[j]), within(1e-6));
    }
    Section section = Section.empty();
    dynamics.write(section);
    assertThat(Dynamics.read(section, Order.SECOND).rollout(past, times)).isDeepEqualTo(states);
  }

  @ParameterizedTest
  @EnumSource(names = {"DISCRETE", "ODE"})
  void networksLearnASpringFromUnevenTimes(DynamicsKind kind) {
    Trajectory past =
        path(
            IntStream.range(0, 60).mapToDouble(j -> j + 0.3 * Math.sin(j)).toArray(),
            DynamicsTest::spring);
    Dynamics dynamics =
        Candidate.of(kind, Order.SECOND, false)
            .get(0)
            .fitter()
            .apply(List.of(past), new Effort(300, Deadline.never(), 1, null));
    // Free flight would be off by 3.
    assertThat(dynamics.rollout(past, new double[] {70})[0])
        .containsExactly(spring(70), within(0.2));
  }

  @Test
  void operatorRecoversASpringExactly() {
    Trajectory past = path(IntStream.range(0, 30).asDoubleStream().toArray(), DynamicsTest::spring);
    Dynamics dynamics = LinearOperator.fit(List.of(past), Order.SECOND, false, 1, 1e-9);
    assertThat(dynamics.rollout(past, new double[] {60})[0])
        .containsExactly(spring(60), within(1e-6));
  }

  @Test
  void aStabilizedOperatorKeepsTheFrequencyOfAGrowingSpiral() {
    Trajectory past =
        path(
            IntStream.range(0, 30).asDoubleStream().toArray(),
            t -> Vectors.times(Math.exp(t / 20), Arrays.copyOf(spring(t), 2)));
    Dynamics dynamics = LinearOperator.fit(List.of(past), Order.FIRST, false, 1, 1e-12).stable();
    assertThat(dynamics.rollout(past, new double[] {500})[0])
        .containsExactly(
            Vectors.times(Math.exp(29 / 20.0), Arrays.copyOf(spring(500), 2)), within(1e-5));
  }

  @Test
  void trendFilterSeesThroughVibration() {
    Trajectory past =
        path(
            IntStream.range(0, 200).asDoubleStream().toArray(),
            t -> new double[] {t + Math.sin(1.3 * t), 1 + 1.3 * Math.cos(1.3 * t)});
    // Free flight from the last velocity would be off by 30.
    assertThat(TrendFilter.fit(List.of(past), 1e-2).rollout(past, new double[] {249})[0][0])
        .isCloseTo(249, within(8.0));
  }

  @ParameterizedTest
  @CsvSource({
    "DISCRETE,false",
    "ODE,false",
    "HAMILTONIAN,false",
    "DISCRETE,true",
    "ODE,true",
    "HAMILTONIAN,true"
  })
  void adjointAndBackpropagatedGradientsMatchFiniteDifferences(
      DynamicsKind kind, boolean tensorFlow) {
    boolean ode = kind == DynamicsKind.ODE;
    Trajectory spring = path(Arrays.copyOf(UNEVEN, 7), DynamicsTest::spring);
    var truth = new Trajectory(spring.times(), spring.states(), new double[] {0.4});
    List<Trajectory> windows = List.of(truth, truth.part(2, 5));
    StateNetwork network = StateNetwork.untrained(List.of(truth), Order.SECOND, true, 3);
    TrainableDynamics flow =
        kind == DynamicsKind.HAMILTONIAN
            ? HamiltonianNetwork.untrained(List.of(truth), 3)
            : ode ? new NeuralOde(network) : new DiscreteNetwork(network);
    double[][][] layers = flow.weights();
    var random = new Random(4);
    Stream.of(layers[1], layers[2])
        .flatMap(Arrays::stream)
        .forEach(row -> Arrays.setAll(row, j -> 0.1 * random.nextGaussian()));
    double[][] weights =
        Stream.generate(() -> random.doubles(4).toArray()).limit(6).toArray(double[][]::new);
    var loss = new RolloutLoss(flow, 1, 4);
    double[][][] gradient;
    try (Descent descent =
        tensorFlow ? new GraphDescent(layers, loss, Device.CPU) : new TapeDescent(layers, loss)) {
      gradient = descent.gradient(loss.batch(windows, weights, steps -> steps + 1));
    }
    double[] found = new double[60];
    double[] expected = new double[found.length];
    for (int n = 0; n < found.length; n++) {
      int l = n % 3;
      int i = random.nextInt(layers[l].length);
      int j = random.nextInt(layers[l][i].length);
      for (int sign : new int[] {1, -1}) {
        layers[l][i][j] += sign * 1e-6;
        for (Trajectory window : windows) {
          expected[n] += sign * loss(flow, window, weights) / 2e-6;
        }
        layers[l][i][j] -= sign * 1e-6;
      }
      found[n] = gradient[l][i][j];
    }
    // The adjoint equation is itself integrated, so it agrees to the integrator's order only.
    assertThat(Math.sqrt(Vectors.squaredDistance(found, expected)))
        .isLessThan((ode ? 1e-3 : 1e-7) * Vectors.norm(expected));
  }

  private static double loss(TrainableDynamics flow, Trajectory truth, double[][] weights) {
    double[][] states = flow.predict(truth);
    double loss = 0;
    for (int j = 1; j < states.length; j++) {
      for (int i = 0; i < states[j].length; i++) {
        loss += weights[j - 1][i] * Math.pow(states[j][i] - truth.states()[j][i], 2) / 2;
      }
    }
    return loss;
  }

  @ParameterizedTest
  @EnumSource(names = {"DISCRETE", "ODE", "HAMILTONIAN"})
  void tensorFlowTrainsWhatJavaTrains(DynamicsKind kind) {
    Trajectory past = path(UNEVEN, DynamicsTest::spring).head(8);
    Function<Device, double[]> end =
        device ->
            Candidate.of(kind, Order.SECOND, false)
                .get(0)
                .fitter()
                .apply(List.of(past), new Effort(30, Deadline.never(), 1, device))
                .rollout(past, new double[] {12})[0];
    double[] trained = end.apply(Device.CPU);
    assertThat(trained).containsExactly(end.apply(null), within(1e-7));
    assertThat(Vectors.squaredDistance(trained, Order.SECOND.coast(past.last(), 4)))
        .isGreaterThan(1e-4);
  }

  @Test
  void interpolationIsExactForAParabolaOnUnevenTimes() {
    Trajectory path = path(UNEVEN, t -> new double[] {t * t - 3 * t});
    for (double t = 0; t <= 12; t += 0.37) {
      assertThat(path.at(t)[0]).isCloseTo(t * t - 3 * t, within(1e-10));
    }
  }

  @Test
  void blendWeightsArePiecewiseLinearInOneParameter() {
    List<double[]> known = List.of(new double[] {0}, new double[] {1}, new double[] {3});
    assertThat(RunBlend.weights(known, new double[] {1.5}, 1))
        .containsExactly(new double[] {0, 0.75, 0.25}, within(1e-9));
  }
}

package org.onlydense.rom.basis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Random;
import java.util.function.DoubleBinaryOperator;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.onlydense.rom.archive.Section;
import org.onlydense.rom.data.Body;
import org.onlydense.rom.data.DataException;
import org.onlydense.rom.math.ModeMatrix;
import org.onlydense.rom.math.Vectors;

class KrigingTest {
  private static final double[] ENERGIES = {1, 0.5};

  private static double[] scatter(int count, long seed, double size) {
    var random = new Random(seed);
    return IntStream.range(0, 3 * count)
        .mapToDouble(i -> i % 3 == 2 ? 0 : size * random.nextDouble())
        .toArray();
  }

  /** Two modes of two components, which are different multiples of one function. */
  private static ModeMatrix modes(Body body, DoubleBinaryOperator function) {
    ModeMatrix modes = ModeMatrix.zeros(body.size(), 2, 2);
    for (int i = 0; i < body.size(); i++) {
      float f =
          (float) function.applyAsDouble(body.positions()[3 * i], body.positions()[3 * i + 1]);
      modes.setRows(2 * i, 2, new float[] {f, -f, 0.5f * f, 7});
    }
    return modes;
  }

  private static KernelBasis fit(Body body, ModeMatrix modes) {
    return new KernelBasis(
        TableBasis.exact(body, modes), KernelChoice.smooth(body, modes, ENERGIES));
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-6, 1, 1e4})
  void interpolatesASmoothFunctionInAnyUnitAndSurvivesStorage(double size) {
    DoubleBinaryOperator smooth = (x, y) -> Math.sin(5 * x / size) * Math.cos(3 * y / size);
    Body body = Body.of(scatter(200, 1, size));
    Body others = Body.of(scatter(50, 2, size));
    ModeMatrix known = modes(body, smooth);
    Section section = Section.empty();
    fit(body, known).write(section);
    Basis basis = Basis.read(section, body);
    for (int k = 0; k < 2; k++) {
      assertThat(basis.evaluate(others).column(k))
          .containsExactly(modes(others, smooth).column(k), within(2e-3f));
      assertThat(basis.evaluate(body).column(k)).containsExactly(known.column(k));
      assertThat(basis.evaluate(Body.of(body.positions())).column(k))
          .containsExactly(known.column(k));
    }
  }

  private static LeftOutParticles leaveOutEach(Body body, ModeMatrix modes) {
    int[] all = IntStream.range(0, body.size()).toArray();
    return new LeftOutParticles(body, modes, ENERGIES, new ImportanceSampler.Sample(all, i -> 1));
  }

  @Test
  void theTaperedKernelIsAboutAsGoodAsTheSmoothOneOnAnyField() {
    Body body = Body.of(scatter(300, 1, 1));
    var random = new Random(3);
    for (DoubleBinaryOperator field :
        List.<DoubleBinaryOperator>of(
            (x, y) -> random.nextGaussian(),
            (x, y) -> x > y ? 1 : 0,
            (x, y) -> Math.sin(9 * x * y))) {
      ModeMatrix modes = modes(body, field);
      LeftOutParticles leftOut = leaveOutEach(body, modes);
      Kriging tapered =
          KernelChoice.tapered(
              body, modes, ENERGIES, ImportanceSampler.of(modes.pointEnergy(ENERGIES)));
      Kriging smooth = KernelChoice.smooth(body, modes, ENERGIES);
      assertThat(leftOut.error(tapered)).isLessThan(1.05 * leftOut.error(smooth) + 1e-6);
    }
  }

  @Test
  void aNetworkCountsBetweenParticlesOnlyAsFarAsItHelps() {
    Body body = Body.of(scatter(300, 1, 1));
    ModeMatrix crack = modes(body, (x, y) -> x > y ? 1 : 0);
    ModeMatrix unrelated = modes(body, (x, y) -> Math.sin(1e6 * x));
    LeftOutParticles leftOut = leaveOutEach(body, crack);
    var kriging = new Kriging(1, Kriging.LEAST_NUGGET, true, 0.1);
    Function<ModeMatrix, LeftOutParticles.Verdict> judge =
        network -> leftOut.judge(j -> Interpolation.valuesAt(network, j), kriging);
    assertThat(judge.apply(crack).weight()).isCloseTo(1, within(1e-9));
    assertThat(judge.apply(crack).error()).isCloseTo(0, within(1e-9));
    assertThat(judge.apply(unrelated).weight()).isZero();
    assertThat(judge.apply(unrelated).error()).isEqualTo(leftOut.error(kriging));
  }

  @Test
  void doesNotValidateAPointOnItsOwnCopy() {
    double[] once = scatter(100, 1, 1);
    Body twice = Body.of(Vectors.join(once, once));
    ModeMatrix rough = modes(twice, (x, y) -> Math.sin(1e6 * x));
    Kriging best = KernelChoice.smooth(twice, rough, ENERGIES);
    assertThat(leaveOutEach(twice, rough).error(best)).isGreaterThan(0.3);
  }

  @Test
  void keepsPartsApartEvenOneOfASinglePoint() {
    double[] xyz = scatter(100, 1, 1);
    int[] labels =
        IntStream.range(0, 100).map(i -> i == 0 ? 2 : xyz[3 * i] < 0.5 ? 0 : 1).toArray();
    Body body = Body.of(xyz, labels);
    ModeMatrix known = modes(body, (x, y) -> x == xyz[0] ? 9 : x < 0.5 ? 1 : 2);
    Body seam =
        Body.of(
            DoubleStream.of(0.5, 0.5, 0, 0.5, 0.5, 0, 0.5, 0.5, 0).toArray(), new int[] {0, 1, 2});
    assertThat(fit(body, known).evaluate(seam).column(0))
        .containsExactly(new float[] {1, 0.5f, 2, 1, 9, 4.5f}, within(1e-5f));
  }

  @Test
  void refusesAStoredBasisThatDoesNotFit() {
    Body body = Body.of(scatter(20, 1, 1));
    Section section = Section.empty();
    fit(body, modes(body, Double::sum)).write(section);
    assertThatThrownBy(() -> Basis.read(section, Body.of(scatter(21, 1, 1))))
        .isInstanceOf(DataException.class);
    section.section("kriging").put("nugget", -1);
    assertThatThrownBy(() -> Basis.read(section, body)).isInstanceOf(DataException.class);
  }
}

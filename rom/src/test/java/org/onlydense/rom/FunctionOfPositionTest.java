package org.onlydense.rom;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.onlydense.rom.basis.BasisKind;
import org.onlydense.rom.basis.Deformation;
import org.onlydense.rom.basis.Projection;
import org.onlydense.rom.data.Body;
import org.onlydense.rom.data.DataException;
import org.onlydense.rom.data.Progress;
import org.onlydense.rom.data.Snapshot;
import org.onlydense.rom.math.Vectors;

/** What a neural basis offers over a table of modes. */
class FunctionOfPositionTest {
  private static final double TIME = 9 * Motions.NS;

  private static Model fit(Body body, Motions.Motion motion) {
    return Model.fit(
        Motions.data(body, motion, 16), Motions.quick(BasisKind.GRID), Progress.SILENT);
  }

  private static float[] displacement(Model model, Body points) {
    return model.decoder(points).decode(model.runs().get(0).history().at(TIME)).get(0);
  }

  @Test
  void decodesAndEncodesAtAnotherResolution() {
    Model model = fit(Motions.square(30), Motions.WAVES);
    Body fine = Motions.square(47);
    Snapshot truth = Motions.frame(fine, Motions.WAVES, TIME);
    assertThat(Motions.relativeError(truth.values().get(0), displacement(model, fine)))
        .isLessThan(0.01);
    double[] stored = model.runs().get(0).history().at(TIME)[1];
    assertThat(model.decoder(fine).encoder().encode(truth)[1])
        .containsExactly(stored, within(0.02 * Vectors.norm(stored)));
  }

  @Test
  void isContinuousBetweenParticlesAndAgreesAtThem() {
    Body body = Motions.square(20);
    Model model =
        fit(body, (x, t) -> new double[] {t * Math.signum(x[0] - 0.5), t * t * x[1] / 9, 0});
    double[] line = new double[3 * 4000];
    Arrays.setAll(
        line, i -> Motions.MM * (i % 3 == 0 ? 0.3 + 1e-4 * (i / 3) : i % 3 == 1 ? 0.41 : 0));
    float[] along = displacement(model, Body.of(line));
    for (int i = 3; i < along.length; i += 3) {
      // The crack is 18 mm wide; a nearest-cell lookup would jump by all of it.
      assertThat((double) Math.abs(along[i] - along[i - 3])).isLessThan(0.2 * Motions.MM);
    }
    float[] own = model.decoder().decode(model.runs().get(0).history().at(TIME)).get(0);
    assertThat(Motions.relativeError(own, displacement(model, Body.of(body.positions().clone()))))
        .isLessThan(1e-5);
  }

  @Test
  void partsThatTouchDoNotBleed() {
    double[] positions = Motions.square(20).positions();
    Body body = Body.of(positions, IntStream.range(0, 400).map(i -> i % 20 / 10).toArray());
    Model model = fit(body, (x, t) -> new double[] {x[0] < 0.5 ? 0 : t, 0, 0});
    float[] beside =
        displacement(
            model, Body.of(Vectors.times(Motions.MM, new double[] {0.495, 0.3, 0, 0.508, 0.3, 0})));
    assertThat((double) beside[0]).isCloseTo(0, within(0.05 * Motions.MM));
    assertThat((double) beside[3]).isCloseTo(9 * Motions.MM, within(0.05 * Motions.MM));
  }

  @Test
  void rotationHasTheRightGradientAndNoStrain() {
    Body body = Motions.square(20);
    Model model =
        fit(
            body,
            (x, t) ->
                new double[] {
                  x[0] * Math.cos(t / 9) - x[1] * Math.sin(t / 9),
                  x[0] * Math.sin(t / 9) + x[1] * Math.cos(t / 9),
                  0
                });
    float[] gradient =
        Deformation.of(body, body)
            .gradient(model.decoder().decode(model.runs().get(0).history().at(TIME)).get(0));
    float[] rotation =
        Vectors.toFloats(
            new double[] {Math.cos(1), -Math.sin(1), 0, Math.sin(1), Math.cos(1), 0, 0, 0, 1});
    for (int i = 0; i < body.size(); i++) {
      assertThat(Arrays.copyOfRange(gradient, 9 * i, 9 * i + 9))
          .containsExactly(rotation, within(1e-3f));
    }
    assertThat(Deformation.strain(gradient))
        .containsExactly(new float[gradient.length], within(1e-3f));
  }

  @Test
  void aWavyShearHasItsClosedFormStrainBetweenParticles() {
    Body body = Motions.square(40);
    Model model = fit(body, (x, t) -> new double[] {t / 45 * Math.sin(3 * x[1]), 0, 0});
    Body probe = Body.of(Vectors.times(Motions.MM, new double[] {0.4, 0.2, 0}));
    float[] displacement = model.decoder().decode(model.runs().get(0).history().at(TIME)).get(0);
    float shear = (float) (0.6 * Math.cos(0.6));
    assertThat(Deformation.strain(Deformation.of(body, probe).gradient(displacement)))
        .containsExactly(
            new float[] {0, shear / 2, 0, shear / 2, shear * shear / 2, 0, 0, 0, 0}, within(3e-3f));
  }

  @ParameterizedTest
  @EnumSource
  void aFewWellChosenPointsFindALocalImpact(Projection method) {
    Body body = Motions.square(100);
    Motions.Motion impact =
        (x, t) ->
            new double[] {
              t * Math.exp(-(Math.pow(x[0] - 0.5, 2) + Math.pow(x[1] - 0.5, 2)) / 2e-4),
              0.001 * t * t,
              0
            };
    Decoder decoder =
        Model.fit(Motions.data(body, impact, 12), Motions.quick(BasisKind.POD), Progress.SILENT)
            .decoder();
    Snapshot truth = Motions.frame(body, impact, TIME);
    float[] guess = decoder.decode(decoder.encoder(method, 100).encode(truth)).get(0);
    assertThat(Motions.relativeError(truth.values().get(0), guess))
        .isLessThan(method == Projection.LEAST_SQUARES ? 1e-4 : 0.1);
  }

  @Test
  void podRefusesOtherPoints() {
    Model model =
        Model.fit(
            Motions.data(Motions.square(8), Motions.WAVES, 8),
            Motions.quick(BasisKind.POD),
            Progress.SILENT);
    assertThatThrownBy(() -> model.decoder(Motions.square(9)))
        .isInstanceOf(DataException.class)
        .hasMessageContaining("POD");
  }
}

package org.onlydense.rom;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.onlydense.rom.data.DesignPoint;
import org.onlydense.rom.data.Snapshot;
import org.onlydense.rom.math.Vectors;

/**
 * A study of five of the example's shields must keep predicting what it did when it was written.
 */
class StoredStudyTest {
  @Test
  void predictsTheSameShapeMotionAndUncertainty() {
    Model model = Model.read(Path.of("../test-data/models/2-pod-study.odm"));
    Design design =
        Study.of(model)
            .orElseThrow()
            .predict(DesignPoint.of(model.parameters(), 3000, 0.002, 0.0025), null);
    int[] points = {700, 1579};
    Snapshot frame = design.at(5e-6);
    float[] displacement = Vectors.select(frame.values().get(0), 3, points);
    float[] reference = Vectors.select(Vectors.toFloats(design.body().positions()), 3, points);
    assertThat(design.body().size()).isEqualTo(1580);
    assertThat(displacement)
        .containsExactly(
            new float[] {-3.426972e-3f, 6.451616e-3f, 0, 1.275702e-2f, -2.125646e-5f, 0},
            within(1e-7f));
    assertThat(Vectors.plus(reference, 1, displacement))
        .containsExactly(
            new float[] {-3.324145e-3f, 9.077335e-3f, 0, 1.233241e-2f, -2.480681e-4f, 0},
            within(1e-7f));
    assertThat(Vectors.select(frame.values().get(1), 3, points))
        .containsExactly(
            new float[] {-277.697f, 1095.936f, 0, 2624.219f, 5.861f, 0}, within(0.02f));
    assertThat(Vectors.select(design.uncertainty(5e-6).orElseThrow(), 1, points))
        .containsExactly(new float[] {2.643446e-3f, 3.283549e-4f}, within(1e-7f));
    assertThat(design.body().mass(700)).isCloseTo(1.3924994e-4, within(1e-10));
  }
}

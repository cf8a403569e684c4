package org.onlydense.rom;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.onlydense.rom.basis.BasisKind;
import org.onlydense.rom.data.Body;
import org.onlydense.rom.data.DataException;
import org.onlydense.rom.data.Dataset;
import org.onlydense.rom.data.Field;
import org.onlydense.rom.data.Progress;
import org.onlydense.rom.data.Run;
import org.onlydense.rom.data.Snapshot;
import org.onlydense.rom.math.Vectors;
import org.onlydense.rom.metrics.WorstError;

class ErrorBoundTest {
  private static final List<Field> FIELDS =
      List.of(Field.displacement(), Field.velocity("v"), Field.of("p", 1));

  /**
   * Waves with noise, a few wild values, and particles that are born late, eroded or missing for a
   * frame.
   */
  private static List<Snapshot> frames(Random random, int points, int count) {
    int[] births = random.ints(points, -30 * count, count).toArray();
    int[] deaths = random.ints(points, 1, 10 * count).toArray();
    double pace = random.nextDouble();
    double noise = Math.pow(10, -random.nextInt(1, 5));
    List<Snapshot> frames = new ArrayList<>();
    for (int j = 0; j < count; j++) {
      List<float[]> values = new ArrayList<>();
      for (Field field : FIELDS) {
        float[] own = new float[points * field.components()];
        double size = field.role() == Field.Role.DISPLACEMENT ? Motions.MM : 500;
        for (int i = 0; i < own.length; i++) {
          own[i] =
              (float)
                  (size
                      * (Math.sin(0.01 * i + pace * j)
                          + noise * random.nextGaussian()
                          + (random.nextInt(2000) == 0 ? 40 * random.nextGaussian() : 0)));
        }
        values.add(own);
      }
      var absent = new BitSet();
      for (int i = 1; i < points; i++) {
        absent.set(i, j < births[i] || j >= deaths[i] || random.nextInt(500) == 0);
      }
      frames.add(new Snapshot(values, absent));
    }
    return frames;
  }

  private static Dataset data(Body body, List<Snapshot> frames) {
    return Dataset.of(body, FIELDS, Run.of("random", Motions.times(frames.size()), frames::get));
  }

  private static Model stored(Model model) throws IOException {
    Path file = Files.createTempFile("bounded", ".odm");
    model.write(file);
    Model back = Model.read(file);
    file.toFile().delete();
    return back;
  }

  /** Returns the largest error of a component, found without the model's own bookkeeping. */
  private static double largest(Model model, List<Snapshot> frames, int field) {
    double largest = 0;
    for (int j = frames.size() - 1; j >= 0; j--) {
      float[] found = model.frame(0, j).get(field);
      float[] truth = frames.get(j).values().get(field);
      assertThat(model.runs().get(0).absent(j * Motions.NS)).isEqualTo(frames.get(j).absent());
      for (int i = 0; i < truth.length; i++) {
        largest =
            frames.get(j).absent().get(i / FIELDS.get(field).components())
                ? largest
                : Math.max(largest, Math.abs((double) truth[i] - found[i]));
      }
    }
    return largest;
  }

  @Property(tries = 20, seed = "1", shrinking = net.jqwik.api.ShrinkingMode.OFF)
  void everyValueIsWithinItsBound(
      @ForAll long seed,
      @ForAll @IntRange(min = 2, max = 50) int side,
      @ForAll @IntRange(min = 3, max = 20) int count)
      throws IOException {
    var random = new Random(seed);
    List<Snapshot> frames = frames(random, side * side, count);
    double[] bounds = {
      Motions.MM * Math.pow(10, -4 * random.nextDouble()), Math.pow(10, 3 - 5 * random.nextDouble())
    };
    Dataset data = data(Motions.square(side), frames);
    FitOptions options =
        Motions.quick(BasisKind.POD)
            .maxError("displacement", ErrorBound.of(bounds[0]))
            .maxError("velocity", ErrorBound.of(bounds[1]))
            .maxError("p", ErrorBound.percentOfRange(0.1));
    Model model = stored(Model.fit(data, options, Progress.SILENT));
    for (int f = 0; f < FIELDS.size(); f++) {
      FitReport.FieldReport report = model.report().fields().get(f);
      assertThat(report.bound()).isEqualTo(f < 2 ? bounds[f] : 0.001 * report.scale());
      // Keeping a value inside the run's range can only lessen the error that the fit found.
      assertThat(largest(model, frames, f))
          .isLessThanOrEqualTo(report.bound())
          .isLessThanOrEqualTo(report.worst().component() + 1e-6 * report.bound());
      assertThat(report.worst().component()).isLessThanOrEqualTo(report.bound());
    }
    assertThat(BoundCheck.of(model, 0, data.runs().get(0), Progress.SILENT).orElseThrow().holds())
        .isTrue();
  }

  @ParameterizedTest
  @EnumSource(names = {"KRIGED_POD", "GRID", "SIREN", "KERNEL"})
  void holdsForEveryKindOfBasisAndLeavesOtherFieldsAlone(BasisKind kind) throws IOException {
    List<Snapshot> frames = frames(new Random(3), 144, 9);
    Model model =
        stored(
            Model.fit(
                data(Motions.square(12), frames),
                Motions.quick(kind).steps(3).modes(3).maxError("v", ErrorBound.of(0.02)),
                Progress.SILENT));
    assertThat(largest(model, frames, 1)).isBetween(0.015, 0.02);
    assertThat(model.frame(0, 4).get(0))
        .isEqualTo(model.decoder().decode(model.runs().get(0).history().coefficients()[4]).get(0));
  }

  @Test
  void holdsAcrossTheSegmentsOfALargeFrame() throws IOException {
    List<Snapshot> frames = frames(new Random(4), 260 * 260, 5);
    Model model =
        stored(
            Model.fit(
                data(Motions.square(260), frames),
                Motions.quick(BasisKind.POD)
                    .holdout(Holdout.QUARTER)
                    .maxError("v", ErrorBound.of(0.1))
                    .maxError("p", ErrorBound.of(0.1)),
                Progress.SILENT));
    assertThat(List.of(largest(model, frames, 1), largest(model, frames, 2)))
        .allSatisfy(error -> assertThat(error).isBetween(0.09, 0.1));
    assertThat(largest(model, frames, 1))
        .isCloseTo(model.report().fields().get(1).worst().component(), within(1e-7));
  }

  @Test
  void withoutABoundTheWorstErrorIsFoundAndPlaced() {
    List<Snapshot> frames = frames(new Random(5), 2500, 12);
    int particle = frames.get(6).absent().nextClearBit(2100);
    frames.get(6).values().get(2)[particle] = 1e6f;
    Model model =
        Model.fit(
            data(Motions.square(50), frames),
            Motions.quick(BasisKind.POD).modes(2),
            Progress.SILENT);
    WorstError worst = model.report().fields().get(2).worst();
    assertThat(List.of(worst.frame(), worst.particle())).containsExactly(6, particle);
    assertThat(worst.largest()).isCloseTo(largest(model, frames, 2), within(1.0));
    double[] errors =
        IntStream.range(0, 12)
            .boxed()
            .flatMapToDouble(
                j -> {
                  float[] gap =
                      Vectors.plus(model.frame(0, j).get(2), -1, frames.get(j).values().get(2));
                  return IntStream.range(0, gap.length)
                      .filter(i -> !frames.get(j).absent().get(i))
                      .mapToDouble(i -> Math.abs(gap[i]));
                })
            .sorted()
            .toArray();
    double exact = errors[errors.length - 1 - errors.length / 1000];
    assertThat(worst.percentile()).isBetween(0.9999 * exact, 1.01 * exact);
  }

  @Test
  void refusesWhatItCannotGuarantee() {
    Dataset data = Motions.data(Motions.square(6), Motions.WAVES, 8);
    assertThatThrownBy(
            () ->
                Model.fit(
                    data,
                    Motions.quick(BasisKind.POD).maxError("displacement", ErrorBound.of(1e-12)),
                    Progress.SILENT))
        .isInstanceOf(DataException.class)
        .hasMessageContainingAll("displacement", "precision", "the least is");
    assertThatThrownBy(
            () ->
                Model.fit(
                    data,
                    Motions.quick(BasisKind.POD).maxError("rho", ErrorBound.of(1)),
                    Progress.SILENT))
        .isInstanceOf(DataException.class)
        .hasMessageContainingAll("'rho'", "displacement, velocity");
  }
}
